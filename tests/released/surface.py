"""The public surface, a line for each thing: python -m tests.released.surface adds what is new."""

import inspect
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import attrs
import click

from linewright.application.accounts import Accounts
from linewright.infrastructure import api
from tests.builders import DATA, VEHICLE
from tests.cli.reference import commands
from tests.infrastructure.rest.client import openapi
from tests.released.answers import ask

RECORD = Path(__file__).with_name("surface.txt")

# The samples' answers pin the keys of the other reads.
QUESTIONS = {
    "products": "products",
    "task show": "task show 2",
    "task search": "task search wheel",
    "stats": "stats",
    "station": "station 1-L --at 7",
    "blame": "blame 2",
    "diff": "diff 6 19",
    "compare": "compare 1 head",
    "sweep": "sweep 70 71 --time-limit 1",
    "sequence": "sequence",
    "simulate": "simulate --units 5 --spread 10%",
    "an edit": "task move 8 2-L",
    "optimize": "optimize --minimize cycle --stations 7",
}
PLANT_QUESTIONS = {
    **{each: each for each in ("model list", "equipment list", "user list", "user log")},
    "alternatives": "alternatives --at 3 --time-limit 0.2",
    "peaks": "peaks 150% --at 3 --time-limit 0.2",
}
KEYED_BY_PLACE = ".loads", ".copies"
CLASSES = {
    api.Store: "close products product new diff compare verify accounts changes once migrate",
    api.Workspace: "revision state balance apply optimize level sweep undo redo restore revert "
    "fork merge save_version versions log blame approve release approvals releases "
    "advise try_advice alternatives choose "
    "sequence simulate compare_mixes compare_peaks",
    Accounts: "users add set_password set_role disable enable create_token revoke_tokens",
}
RESULTS = (api.Balance, api.Optimum, api.Outcome, api.Product)
"""Programs read these and never make them."""
PRIVATE = {("Workspace.apply", "kind"), ("ImportOptions", "stored")}
"""Parameters that only Linewright itself passes."""
JSON_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean"}
JSON_TYPES |= {list: "array", dict: "object"}
CHOICES = re.compile(r"[\w-]+(?:\|[\w-]+)+")


def command_lines():
    for path, command in commands():
        name = " ".join(["linewright", *path])
        yield " ".join([name, *command.collect_usage_pieces(click.Context(command))[1:]])
        arguments = [each for each in command.params if isinstance(each, click.Argument)]
        for option in command.params:
            if isinstance(option, click.Option):
                choices = "|".join(map(str, getattr(option.type, "choices", ())))
                value = "" if option.is_flag else f" {choices or 'VALUE'}"
                yield from (f"{name} {flag}{value}" for flag in option.opts + option.secondary_opts)
            if not option.required:
                label = max(option.opts, key=len)
                if isinstance(option, click.Argument):
                    label = f"argument {arguments.index(option) + 1}"
                default = option.to_info_dict()["default"]
                yield f"{name} {label}: default {spell(default)}"


def spell(default):
    """Without the parts of a repr that may change: an address, or the fields of a record."""
    if inspect.isroutine(default):
        return "a function"
    if hasattr(default, "__match_args__") and default == type(default)():
        return f"{type(default).__name__}()"
    return repr(default)


def key_paths(value, path=""):
    if isinstance(value, list):
        objects = (item for item in value if isinstance(item, dict))
        return {path}.union(*(key_paths(item, f"{path}[]") for item in objects)) - {""}
    if isinstance(value, dict) and not path.endswith(KEYED_BY_PLACE):
        return {found for key in value for found in key_paths(value[key], f"{path}.{key}")}
    return {path}


def json_types(value, path=""):
    if value is not None:
        yield f"{path or '.'} is {JSON_TYPES[type(value)]}"
    if isinstance(value, list):
        for item in value:
            yield from json_types(item, f"{path}[]")
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from json_types(item, f"{path}.{'*' if path.endswith(KEYED_BY_PLACE) else key}")


def json_lines():
    with TemporaryDirectory() as folder:
        store = shutil.copy(DATA / "stores" / "format-1.db", folder)
        ask(store, "--product cart unlock 8")
        answers = {name: ask(store, f"--product cart {line}") for name, line in QUESTIONS.items()}
        answers["import"] = ask(store, "import", str(VEHICLE))
        plant = shutil.copy(DATA / "stores" / "format-1-plant.db", folder)
        answers |= {name: ask(plant, line) for name, line in PLANT_QUESTIONS.items()}
        # So small that its searches end by themselves, with the same answer on any machine.
        pair = Path(folder, "pair.csv")
        pair.write_text("id,time,predecessors\na,6,\nb,6,a\n")
        ask(store, "import --cycle 10", str(pair))
        answers["advise"] = ask(store, "--product pair advise")
        answers["solve"] = ask(store, "solve --cycle 10", str(pair))
    for name, answer in answers.items():
        found = {*key_paths(answer), *json_types(answer)}
        yield from (f"JSON of {name}: {each}" for each in sorted(found))


def parameters(name, function):
    for index, each in enumerate(inspect.signature(function).parameters.values(), 1):
        if (name, each.name) in PRIVATE:
            continue
        place = "keyword" if each.kind is each.KEYWORD_ONLY else f"argument {index}"
        yield f"{each.name}, {place}{', required' if each.default is each.empty else ''}"
        if each.default is attrs.NOTHING:
            made = attrs.fields_dict(function)[each.name].default.factory()
            yield f"{each.name}, default {spell(made)}"
        elif each.default is not each.empty:
            yield f"{each.name}, default {spell(each.default)}"


def api_lines():
    yield from (f"api.{name}" for name in api.__all__)
    exported = {name: getattr(api, name) for name in api.__all__}
    for name, value in (exported | {"Store.accounts": Accounts}).items():
        if value in CLASSES:
            members = {f"{name}.{each}": getattr(value, each) for each in CLASSES[value].split()}
        elif value in RESULTS:
            members = {}
        elif isinstance(value, type) and issubclass(value, Exception):
            members = {}
            yield f"api.{name}: a {value.__base__.__name__}"
        else:
            members = {name: value}
        for member, function in members.items():
            if callable(function):
                yield from (f"api.{member}: {each}" for each in parameters(member, function))


def spell_schema(schema):
    if "$ref" in schema:
        return schema["$ref"].rpartition("/")[2]
    if choices := schema.get("enum"):
        return "|".join(choices)
    if members := schema.get("anyOf") or schema.get("allOf"):
        return " or ".join(map(spell_schema, members))
    kinds = schema.get("type", "anything")
    words = kinds if isinstance(kinds, str) else " or ".join(kinds)
    inner = schema.get("items") or schema.get("additionalProperties")
    words += f" of {spell_schema(inner)}" if isinstance(inner, dict) else ""
    return words + (f", default {schema['default']!r}" if "default" in schema else "")


def http_lines():
    for path, operations in openapi()["paths"].items():
        for method in sorted(operations.keys() - {"parameters"}):
            operation, name = operations[method], f"{method.upper()} {path}"
            yield f"{name}: {operation['operationId']}, for {operation['x-role'] or 'anyone'}"
            for each in operation.get("parameters", ()):
                kind = spell_schema(each["schema"]) + ", required" * each.get("required", False)
                yield f"{name}: {each['in']} {each['name']} is {kind}"
            bodies = {"takes": operation.get("requestBody", {}), **operation["responses"]}
            for what, body in bodies.items():
                for kind, content in body.get("content", {}).items():
                    yield f"{name}: {what} {kind}, {spell_schema(content['schema'])}"
    for name, schema in openapi()["components"]["schemas"].items():
        for key, kind in schema.get("properties", {}).items():
            required = ", required" * (key in schema.get("required", ()))
            if "const" not in kind:
                yield f"HTTP {name}.{key} is {spell_schema(kind)}{required}"
        yield from (f"HTTP {name} may be {spell_schema(each)}" for each in schema.get("oneOf", ()))


def render():
    return [*command_lines(), *json_lines(), *api_lines(), *http_lines()]


def broken(recorded, now):
    """The recorded lines that no longer hold. A list of choices holds while it only grows."""

    def within(old, new):
        pairs = zip(CHOICES.findall(old), CHOICES.findall(new), strict=True)
        return all(set(was.split("|")) <= set(choices.split("|")) for was, choices in pairs)

    alike = {}
    for line in now:
        alike.setdefault(CHOICES.sub("|", line), []).append(line)
    return [
        old
        for old in recorded
        if not any(within(old, new) for new in alike.get(CHOICES.sub("|", old), ()))
    ]


def append(record, now):
    recorded = record.read_text(encoding="utf-8").splitlines()
    if gone := broken(recorded, now):
        refusal = "Nothing was recorded. Users' programs rely on these lines, so bring them back:"
        raise SystemExit("\n  ".join([refusal, *gone]))
    with record.open("a", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{line}\n" for line in dict.fromkeys(now) if line not in recorded)


if __name__ == "__main__":
    append(RECORD, render())
