"""Taking in a product that was read from a file, for the first time or again.

`given` says what the file states, so that an update leaves the rest alone:

- of each task: `ids` (not just row numbers), `times`, `names`, `descriptions`, `sides`, `parts`;
- of the product: `unit`, `precedences`, `list` (the rows are in the order meant for First Fit);
- of the line: `line sides`, `cycle`, `floor`, `limits`, `locks`, `groups`, `fixtures`, `stations`.
"""


from attrs import field, frozen

from ..errors import RefusedError
from ..events import differences
from ..product import Product
from ..wording import count
from .base import Decision


@frozen
class ImportTasks:
    product: Product
    given: frozenset[str] = field(converter=frozenset)
    source: str

    def decide(self, product: Product) -> Decision:
        if product.tasks:
            raise RefusedError(
                f"The product already has {count(len(product.tasks), 'task')}. Use --update to "
                "apply the file's differences, or --product NAME to import it as another product."
            )
        summary = f"Import {count(len(self.product.tasks), 'task')} from {self.source}"
        return Decision(summary, differences(product, self.product), "exact")


@frozen
class UpdateTasks:
    product: Product
    given: frozenset[str] = field(converter=frozenset)
    source: str

    def decide(self, product: Product) -> Decision:
        return Decision(f"Update from {self.source}", differences(product, self.product))
