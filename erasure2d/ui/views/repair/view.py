"""The first screen: three pictures and a verdict, and two folds."""

import numpy as np
import streamlit as st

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
from erasure2d.ui.controls import menus
from erasure2d.ui.controls.sliders import loss_controls
from erasure2d.ui.scene.scene import Scene
from erasure2d.ui.scene.tracks import DAMAGED
from erasure2d.ui.serving import shared_cache
from erasure2d.ui.views import other_losses
from erasure2d.ui.views.record import View
from erasure2d.wording import counted, counted_are

from . import more_losses, verdict, web_page
from .tracks import RESTORED


def show(scene: Scene) -> None:
    st.markdown(
        "A **2D convolutional code** over **GF(2^N)** adds **repair packets**: "
        "sums of the picture's pieces that fill the holes."
    )
    # The fold stays after a problem, as the cause may be in it.
    with st.container(), elements.problems_shown(), elements.two_up("repair", scene.layout.shape):
        _pictures_and_verdict(scene)
    more_losses.fold(scene)
    figures = st.expander("Figures for experts", key="figures", on_change="rerun")
    if figures.open:  # SSIM takes ten times as long as the repair
        with figures, elements.problems_shown():
            with st.container(key="measures", horizontal=True):
                _measures(scene)
            st.caption(f"{summary.credit(scene.result, scene.settings.method)} {elements.guarantee_text(scene.code)}")


def _pictures_and_verdict(scene: Scene) -> None:
    if not codec.must_compile():  # all three pictures would wait for a compile
        scene.of_result("in one turn", lambda: _prepare_pictures(scene))
    original, damaged, restored = elements.side_by_side(3, "main", scene.layout.shape)
    with original:
        tiled_picture.show(scene, "original", "Original", Shown(), _about_the_picture(scene))
    with damaged:
        title = "Damaged: paint on it"
        with (paintable := elements.frame("paint", title, _damage_summary(scene))):
            tiled_picture.draw(scene, "damaged", title, tiled_picture.damaged(scene), role(scene, DAMAGED))
    with restored:
        _restored_picture(scene)
    remedies = verdict.show(scene)
    other_losses.tell_of_the_trace(scene, scene.layout.packet_count)
    more_losses.paint_on(paintable, scene.settings.paint)
    with st.container(horizontal=True, gap="xsmall"):
        _downloads(scene)
        more_losses.undo_buttons(scene.settings.paint)
    if not scene.result.exact:
        st.caption("In the download, pixels that stay lost are black, or transparent with alpha. None is inpainted.")
    no_memory = codec.no_memory_note(scene.code) if scene.source.is_typed else None
    on_the_thumbnail = scene.picture.notes[len(scene.full_picture.notes) :]  # the verdict has the other notes
    if notes := [*on_the_thumbnail, *filter(None, [no_memory])]:
        st.info(elements.literal(" ".join(notes)), icon=":material/info:")
    verdict.offer_remedies(scene, remedies)


def _prepare_pictures(scene: Scene) -> None:
    """Compute all the pictures in one turn. Taken one by one, each would go to the back of a crowded queue."""
    _ = scene.original_preview
    tiled_picture.restored(scene)


def _restored_picture(scene: Scene) -> None:
    title, shown, caption = _restored(scene)
    with elements.frame("result", title, caption):
        # A track's holes cannot be laid over inpainted or wrong pixels.
        tiled_picture.draw(scene, RESTORED, title, shown, role(scene, None if shown.png else RESTORED))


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


def _downloads(scene: Scene) -> None:
    def panels() -> list[Panel]:
        return [
            tiled_picture.panel(scene, "Original", Shown(), _about_the_picture(scene)),
            tiled_picture.panel(scene, "Damaged", tiled_picture.damaged(scene), _damage_summary(scene)),
            tiled_picture.panel(scene, *_restored(scene)),
        ]

    name = scene.file_name("restored", ".png")
    download.button("Download the restored picture", lambda: _download(scene), name, "image/png")
    download.figure_button(scene, panels, summary.verdict(scene.result), scene.result.settings)
    name = scene.file_name("repair", ".html")
    download.button("Save as a web page", lambda: web_page.of(scene).encode(), name, "text/html")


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
    sliders=loss_controls,
    menu=lambda scene: menus.code_controls(scene, decoder=True, inpaint=True),
    is_quick=True,
    draws_sliders_last=True,
)
