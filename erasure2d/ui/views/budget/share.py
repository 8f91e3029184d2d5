"""The commands and the program that give the same packets and picture."""

from erasure2d.ui.controls import share
from erasure2d.ui.controls.share import loss_expression, loss_words, picture_expression, picture_words
from erasure2d.ui.controls.shell_words import command_line
from erasure2d.ui.scene.scene import Scene

from .scene import BudgetScene


def show(scene: Scene) -> None:
    share.tell_what_the_link_lacks(scene)
    share.show_recipes("On a budget", budget_commands(scene), budget_program(scene))


def budget_commands(scene: Scene) -> str:
    chosen = scene.settings
    words = ["erasure2d", "encode", *picture_words(scene), "--budget", f"{chosen.budget}k"]
    words += ["--packet-size", str(chosen.packet_size), "--planned-loss", str(chosen.planned_loss / 100)]
    words += [*loss_words(BudgetScene(scene).models), "--seed", str(chosen.seed), "--out", "packets.bin"]
    return f"{command_line(words)}\nerasure2d decode packets.bin --out restored.png"


def budget_program(scene: Scene) -> str:
    chosen = scene.settings
    budget = BudgetScene(scene)
    link = f"{budget.budget_bytes}, packet_size={chosen.packet_size}, planned_loss={chosen.planned_loss / 100}"
    return (
        "import channel, erasure2d\n\n"
        f"picture = {picture_expression(scene)}\n"
        f"packets = list(erasure2d.progressive_packets(picture, {link}))\n"
        f"loss = {' | '.join(map(loss_expression, budget.models))}\n"
        f"lost = loss.mask((len(packets), 1, 1), {chosen.seed}).ravel()\n"
        "receiver = erasure2d.Receiver()\n"
        "for packet, is_lost in zip(packets, lost):\n"
        "    if not is_lost:\n"
        "        receiver.feed(packet)\n"
        "print(lost.sum(), receiver.complete)  # the picture is receiver.restored"
    )
