"""The first screen: three pictures, and under them the losses, the repair packets and the verdict."""

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import codec
from erasure2d.experiments.inpainting import guess, memory_to_guess
from erasure2d.experiments.measures import Quality, memory_to_measure, quality
from erasure2d.pictures.figure import Panel
from erasure2d.pictures.png import png_bytes
from erasure2d.pictures.samples import SAMPLES
from erasure2d.pipeline import summary
from erasure2d.pipeline.limits import Cost
from erasure2d.pipeline.transmission import without_pixels
from erasure2d.ui.components import download, elements, tiled_picture
from erasure2d.ui.components.held import role
from erasure2d.ui.components.tiled_picture import Shown
from erasure2d.ui.controls import menus, refusals, sliders
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import DAMAGED
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.serving.memory import NoRoomError
from erasure2d.ui.views import other_losses
from erasure2d.ui.views.record import View
from erasure2d.wording import counted, counted_are, typeset

from . import more_losses, repair_packets, verdict, web_page
from .tracks import RESTORED

_PLACES = ("original", "damaged", "restored", "losses", "packets", "outcome", "saving", "notes")  # see style.css
_STACKED = 3.5  # A picture that is so many times as wide as high is larger when its three states are stacked.
_LONGEST_NAME = 26  # characters of a file's name in the original's title


def show(scene: Scene) -> None:
    with st.container(key="repair"):
        places = {name: st.container(key=name, gap="xxsmall", horizontal=name == "saving") for name in _PLACES}
    # The browser shows the pictures before it redraws the sliders. But the sliders need not wait for a compile.
    is_compiling = codec.must_compile()
    if is_compiling:
        _losses(scene, places["losses"])
    with places["notes"]:
        with elements.problems_shown():
            if not is_compiling:  # All three pictures would wait for it.
                scene.of_result("in one turn", lambda: _prepare_pictures(scene))
            _pictures(scene, places)
            _results(scene, places)
        refusals.offer_ways_out(scene, "view")
    if not is_compiling:
        _losses(scene, places["losses"])


def _introduce(scene: Scene) -> None:
    """No slider changes this sentence, so it stands outside the part that a move redraws."""
    st.markdown(f"A picture crosses a lossy network, protected by a **2D convolutional code**{_over_its_field(scene)}.")


def _over_its_field(scene: Scene) -> str:
    try:
        return typeset(f" over GF(2^{scene.code.bits})")
    except (NoRoomError, *elements.REFUSALS):  # The reason is told below.
        return ""


def _losses(scene: Scene, place: DeltaGenerator) -> None:
    with place:
        sliders.main_losses()
        with st.container(horizontal=True, gap="xxsmall"):
            sliders.new_draw(scene)
            more_losses.menu(scene)
            more_losses.undo_buttons(scene.settings.paint)


def _pictures(scene: Scene, places: dict[str, DeltaGenerator]) -> None:
    height, width = scene.layout.shape[:2]
    frame = "original-wide" if width >= _STACKED * height else "original"
    with _titled(places["original"], "Original", _which_picture(scene), frame):
        tiled_picture.draw(scene, "original", "Original", Shown())
    hint = "paint to lose more" if scene.code.systematic_components else "if sent unprotected; paint on it"
    with (paintable := _titled(places["damaged"], "Damaged", hint, "paint")):
        tiled_picture.draw(scene, "damaged", "Damaged", tiled_picture.damaged(scene), role(scene, DAMAGED))
    title, shown, caption = _restored(scene)
    with _titled(places["restored"], "Restored", caption if shown.png else "", "result"):
        # A track's holes cannot be laid over inpainted or wrong pixels.
        tiled_picture.draw(scene, RESTORED, title, shown, role(scene, None if shown.png else RESTORED))
    more_losses.paint_on(paintable, scene.settings.paint)


def _titled(place: DeltaGenerator, title: str, remark: str, frame: str) -> DeltaGenerator:
    """Write a title, and return the frame for its picture and for what lies over that."""
    place.caption(f"**{title}** *{remark}*" if remark else f"**{title}**")
    return place.container(key=f"overlaid-{frame}")


def _which_picture(scene: Scene) -> str:
    name = download.picture_name(scene)
    if len(name) > _LONGEST_NAME and scene.shows_upload:
        name = name[:_LONGEST_NAME] + "…"
    height, width = scene.layout.shape[:2]
    return f"{elements.literal(name.strip())}, {'shrunk to ' if scene.shrunk_size else ''}{width:,} × {height:,}"


def _results(scene: Scene, places: dict[str, DeltaGenerator]) -> None:
    with places["outcome"]:
        remedies = verdict.show(scene)
    with places["packets"]:
        repair_packets.show(scene)
    with places["saving"]:
        saving = st.popover("Save", key="save_menu")
        figures = st.popover("Figures", key="figures", on_change="rerun")
    with saving:
        _downloads(scene, outside=places["saving"])
    other_losses.tell_of_the_trace(scene, scene.layout.packet_count)
    no_memory = codec.no_memory_note(scene.code) if scene.source.is_typed else None
    if notes := [*scene.picture.notes, *filter(None, [no_memory])]:
        st.info(elements.literal(typeset(" ".join(notes))), icon=":material/info:")
    verdict.offer_remedies(scene, remedies)
    if figures.open:  # SSIM takes ten times as long as the repair.
        with figures, elements.problems_shown():
            with st.container(key="measures", horizontal=True):
                _measures(scene)
            st.caption(f"{_about_the_picture(scene)} {_damage_summary(scene)}")
            st.caption(f"{summary.credit(scene.result, scene.settings.method)} {elements.guarantee_text(scene.code)}")


def _prepare_pictures(scene: Scene) -> None:
    """Compute all the pictures in one turn. Taken one by one, each would go to the back of a crowded queue."""
    _ = scene.original_preview
    tiled_picture.restored(scene)


def _restored(scene: Scene) -> tuple[str, Shown, str]:
    """Return the restored picture's title, what it shows, and its caption."""
    result, shown = scene.result, tiled_picture.restored(scene)
    if result.exact:
        is_changed = scene.picture.notes or scene.shrunk
        return "Restored", shown, "Identical to what was sent." if is_changed else "Identical to the original."
    if shown.png:
        return "Restored", shown, "This is the decoder's output, with its wrong pixels."
    if scene.settings.inpaint and (guessed := _guessed_png(scene)):
        caption = f"{counted_are(int(np.count_nonzero(result.missing_pixels)), 'pixel')} inpainted, not restored."
        return "Restored, the rest inpainted", Shown(png=guessed), caption
    return "Restored", shown, "Every pixel that is not striped is right."


def _downloads(scene: Scene, outside: DeltaGenerator) -> None:
    def panels() -> list[Panel]:
        return [
            tiled_picture.panel(scene, "Original", Shown(), _about_the_picture(scene)),
            tiled_picture.panel(scene, "Damaged", tiled_picture.damaged(scene), _damage_summary(scene)),
            tiled_picture.panel(scene, *_restored(scene)),
        ]

    name = scene.file_name("restored", ".png")
    download.button("Download the restored picture", lambda: _download(scene), name, "image/png", outside)
    download.figure_button(scene, panels, summary.verdict(scene.result), scene.result.settings, outside)
    name = scene.file_name("repair", ".html")
    download.button("Save as a web page", lambda: web_page.of(scene).encode(), name, "text/html", outside)
    if not scene.result.exact:
        st.caption("In the download, pixels that stay lost are black, or transparent with alpha. None is inpainted.")


def _about_the_picture(scene: Scene) -> str:
    height, width = scene.layout.shape[:2]
    scale = ", shown smaller" if scene.screen.shrink > 1 else ""
    credit = "" if scene.shows_upload else SAMPLES[scene.settings.sample].credit
    return f"{width:,} × {height:,} in {scene.layout.tile} px tiles{scale}. {credit}"


def _damage_summary(scene: Scene) -> str:
    """The losses in words, as the caption of a damaged picture."""
    words = [f"{scene.settings.loss}% random loss"]
    if scene.burst.rows:
        words.append(f"a burst of {scene.burst.rows} of {counted(scene.layout.word_grid[0], 'packet row')}")
    if scene.has_further_losses:
        words.append("your further losses")
    caption = " and ".join(words) + ". Magenta is lost."
    if scene.code.systematic_components is None:
        return f"This code scrambles the picture, so this shows it sent unprotected through the same losses: {caption}"
    return caption


def _guessed_png(scene: Scene) -> bytes | None:
    result = scene.result

    def draw() -> bytes | None:
        guessed = guess(result.restored, result.missing_pixels)
        return None if guessed is None else scene.png(scene.screen.pixels(guessed))

    with st.spinner("Inpainting the rest…"):
        return scene.of_result("guessed png", draw, Cost(2, memory_to_guess(scene.layout.shape, result.missing_pixels)))


def _download(scene: Scene) -> bytes:
    with shared_cache.working(scene.cost):
        return png_bytes(scene.result.restored, scene.icc_profile)


def _measures(scene: Scene) -> None:
    result = scene.result

    def measure() -> tuple[Quality, Quality]:
        damaged = without_pixels(result.original, result.lost_pixels)  # `result.damaged` would stay in the cache
        return quality(result.original, damaged), quality(result.original, result.restored)

    cost = Cost(1, memory_to_measure(scene.layout.shape) + 2 * scene.layout.picture_bytes)
    before, after = scene.of_result("quality", measure, cost)
    both = "Lost pixels count as 0, and none is inpainted."
    figures = (
        (
            "PSNR, damaged → restored",
            f"{before.psnr_text} → {after.psnr_text}",
            f"Closeness to the original in dB: 35 looks sharp, 20 blurred, and ∞ is identical. {both}",
        ),
        (
            "SSIM, damaged → restored",
            f"{before.ssim_text} → {after.ssim_text}",
            f"Likeness in structure: 1 is identical. {both} “≈” marks an estimate from patches of a large picture.",
        ),
        ("True rate", f"{result.true_rate:.3f}", "Bits of picture for each bit sent, tail and padding counted."),
        ("Decoding time", f"{result.decode_seconds * 1000:,.0f} ms", "Planning and repairing, on the server."),
    )
    for label, value, explanation in figures:
        st.metric(label, value, help=explanation, width="content")


VIEW = View(
    "Repair",
    show,
    first_controls=_introduce,
    menu=lambda scene: menus.code_controls(scene, decoder=True, inpaint=True),
    tells_picture_notes=True,
    is_quick=True,
    draws_sliders_last=True,
)
