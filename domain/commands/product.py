"""What is about a product itself: its title, its archiving, and whether edits need reasons."""

from attrs import evolve, frozen

from ..events import differences
from ..model.product import Product
from ..text import check_label
from .base import Decision


@frozen
class SetTitle:
    """Give the product a title to show beside its name. None removes it."""

    title: str | None = None

    def decide(self, product: Product) -> Decision:
        title = check_label(self.title, "title") if self.title else ""
        summary = f'Give the title "{title}"' if title else "Remove the title"
        return Decision(summary, differences(product, evolve(product, title=title)), "exact")


@frozen
class Archive:
    """Leave the product out of lists, and refuse edits to it. It can still be read."""

    def decide(self, product: Product) -> Decision:
        events = differences(product, evolve(product, archived=True))
        return Decision("Archive the product", events, "exact")


@frozen
class Unarchive:
    """Bring an archived product back."""

    def decide(self, product: Product) -> Decision:
        events = differences(product, evolve(product, archived=False))
        return Decision("Bring the product back from the archive", events, "exact")


@frozen
class RequireReasons:
    """Refuse every edit that gives no reason; or, with False, stop doing so."""

    required: bool = True

    def decide(self, product: Product) -> Decision:
        events = differences(product, evolve(product, needs_reason=self.required))
        summary = "Require a reason for every edit" if self.required else "Stop requiring reasons"
        return Decision(summary, events, "exact")
