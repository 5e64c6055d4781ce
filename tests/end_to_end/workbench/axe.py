"""axe-core's verdict on a page, as it stands."""

from pathlib import Path

_SCRIPT = "node_modules/axe-core/axe.min.js"
_TAGS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "best-practice"]

# A colour that is still fading in is not the colour that anyone reads.
_RUN = """async tags => {
    for (const animation of document.getAnimations())
        if (animation.effect.getComputedTiming().endTime < Infinity) animation.finish();
    const { violations } = await axe.run({ runOnly: tags, resultTypes: ["violations"] });
    return violations.flatMap(rule => rule.nodes.map(
        node => `${rule.id} at ${node.target}: ${node.failureSummary}\\n  ${node.html}`
    ));
}"""


def installed_script():
    """Found as Node.js finds a package: in the nearest folder above that has it."""
    paths = (folder / _SCRIPT for folder in Path(__file__).resolve().parents)
    return next((path.read_text(encoding="utf-8") for path in paths if path.exists()), None)


def violations(page, script):
    """A line for each element that breaks WCAG 2.1 A or AA, or one of axe's best practices."""
    if not page.evaluate("'axe' in window"):
        # The pages' content security policy refuses a script tag, but not the debugger.
        page.evaluate(f"() => {{ {script} }}")
    return page.evaluate(_RUN, _TAGS)
