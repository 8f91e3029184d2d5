"""A picture with a mask of lost tiles. The picture travels once, and after that only its holes."""

import base64
import zlib
from typing import Any, NamedTuple

import numpy as np
import streamlit as st

from erasure2d.pictures.figure import Panel
from erasure2d.pictures.screen import Screen
from erasure2d.pipeline.transmission import agree_outside
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.serving.media import address_of

# Streamlit sends a component's script at every redraw. So the element is defined in modules/tiled_picture.js.
_JS = """export default async function ({ data, parentElement }) {
  await customElements.whenDefined("tiled-picture");
  await parentElement.querySelector("tiled-picture, packet-plane")?.show(data);
}"""


class Shown(NamedTuple):
    holes: np.ndarray | None = None  # bool tiles
    png: bytes | None = None  # The picture is at screen size. None stands for the original's pixels.


def damaged(scene: Scene) -> Shown:
    return Shown(scene.layout.carried_tiles(scene.lost))


def restored(scene: Scene) -> Shown:
    result = scene.result
    if result.exact:  # Its pixels have been compared with the original's.
        return Shown()
    return scene.of_result("shown", lambda: decoded(scene, result.restored, result.grid.missing_tiles))


def decoded(scene: Scene, pixels: np.ndarray, holes: np.ndarray) -> Shown:
    """The original picture stands in for a decoder's output only if the two agree outside the holes."""
    if agree_outside(holes, scene.layout.tile, pixels, np.asarray(scene.picture)):
        return Shown(holes)
    return Shown(holes, scene.png(scene.screen.pixels(pixels)))


def panel(scene: Scene, title: str, shown: Shown, caption: str = "") -> Panel:
    """Returns the picture that `shown` describes as a panel of a saved figure."""
    screen = Screen(scene.layout.shape, for_figure=True)
    holes = None if shown.holes is None else screen.holes(shown.holes, scene.layout.tile)
    if shown.png:
        return Panel.of_png(title, shown.png, caption)._replace(holes=holes)
    return Panel(title, screen.pixels(scene.picture), scene.icc_profile, holes, caption)


def packed(mask: np.ndarray) -> str:
    """Packs a mask for the browser: eight entries to a byte, deflated, in base64."""
    return base64.b64encode(zlib.compress(np.packbits(mask).tobytes())).decode()


def geometry(scene: Scene) -> dict[str, Any]:
    """Tells the browser where the tiles lie. Lengths are in pixels of the picture at screen size."""
    pixels, _ = scene.original_preview
    side = scene.layout.tile * scene.screen.enlarge / scene.screen.shrink
    return {"size": pixels.shape[:2], "tiles": scene.layout.tiles, "tileSide": side}


def show(scene: Scene, name: str, title: str, shown: Shown, caption: str = "", live: dict | None = None) -> None:
    st.markdown(f"**{title}**")
    draw(scene, name, title, shown, live)
    if caption:
        st.caption(caption)


def draw(scene: Scene, name: str, alt: str, shown: Shown, live: dict | None = None) -> None:
    """`name` is unique on the page. `live` says how the picture follows a held slider: see `held.role`."""
    source = address_of(shown.png, f"picture {name}") if shown.png else scene.original_address
    mount("tiled-picture", name, shown.holes, {**geometry(scene), "alt": alt, "source": source, "live": live})


def mount(tag: str, name: str, holes: np.ndarray | None, data: dict[str, Any]) -> None:
    """Draws an element of modules/tiled_picture.js, which says what `data` holds."""
    data = {**data, "holes": packed(holes) if holes is not None and holes.any() else None}
    component = st.components.v2.component(tag.replace("-", "_"), html=f"<{tag}></{tag}>", js=_JS, isolate_styles=False)
    component(key=f"picture-{name}", data=data)
