"""Prints a Rust program that uses every documented item of the workspace, exactly as it stands.

    python scripts/pin_api.py > crates/disccover/tests/fixtures/api/v0_2_0.rs

Run it once for each release, and name the file in `crates/disccover/tests/released_api.rs`. The
compiler then refuses any later change that would break a program written against that release.
It reads rustdoc's JSON, whose layout is that of Rust 1.95; the program that it prints needs
neither that nor Python.
"""

import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = Any
Name = tuple[str, ...]

# Promised to no one: `kernel` says that it will change, and these traits are not stable Rust.
UNPROMISED = "geom_core::kernel"
UNSTABLE = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
# Outside items that are not at their crate's root, and an alias from `kernel`.
SPELLINGS = {"DeserializeOwned": "serde::de::DeserializeOwned", "V3": "[f64; 3]"}
CRATES = {"serde_core": "serde", "rand_core": "rand", "inventory": "geom_core::inventory"}

# A trait gains no required item for as long as this compiles.
IMPLEMENTORS = """\
#[derive(Default, serde::Serialize, serde::Deserialize)] struct Least;
impl geom_core::Problem for Least { const NAME: &'static str = ""; \
const SUMMARY: &'static str = ""; const DEFAULT_METHOD: &'static str = ""; \
type Input = (); type Answer = (); }
impl geom_core::Method for Least { type Problem = Self; const NAME: &'static str = ""; \
const SUMMARY: &'static str = ""; \
fn solve(&self, _: &(), _: &geom_core::Context) -> Result<(), geom_core::MethodError> { Ok(()) } }
disccover::register_method!(Least);"""


class Crate:
    """One crate's rustdoc JSON."""

    def __init__(self, path: Path) -> None:
        self.doc = json.loads(path.read_text())
        self.name = path.stem

    def item(self, number: int) -> Json:
        """The item with this id, or None if it is private, hidden or another crate's."""
        return self.doc["index"].get(str(number))

    def origin(self, number: int) -> Name:
        """Where an item is defined, which is the same from whichever crate it is seen."""
        return tuple(self.doc["paths"].get(str(number), {}).get("path", ()))


def documented() -> list[Crate]:
    """The workspace's libraries, each after those that it depends on."""
    command = ["cargo", "metadata", "--no-deps", "--format-version", "1"]
    metadata = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    flags = {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Z unstable-options --output-format json"}
    target = Path(metadata["target_directory"], "pin-api")
    command = ["cargo", "doc", "--workspace", "--lib", "--no-deps", "--target-dir", str(target)]
    subprocess.run(command, check=True, env=os.environ | flags)
    needs = {
        package["name"]: {need["name"] for need in package["dependencies"] if not need["kind"]}
        for package in metadata["packages"]
    }

    def height(name: str) -> int:
        return 1 + max((height(need) for need in needs[name] if need in needs), default=0)

    names = sorted(needs, key=lambda name: (height(name), name))
    return [Crate(target / "doc" / f"{name.replace('-', '_')}.json") for name in names]


def exports(crate: Crate, module: Json, prefix: str) -> Iterator[tuple[str, Name]]:
    """Each public path under a module, with the origin of what it names."""
    for item in map(crate.item, module["inner"]["module"]["items"]):
        used = item["inner"].get("use")
        if used and used["is_glob"]:
            raise SystemExit(f"{prefix} re-exports with a glob; name the items")
        path = f"{prefix}::{used['name'] if used else item['name']}"
        if path == UNPROMISED:
            continue
        if "module" in item["inner"]:
            yield from exports(crate, item, path)
        else:
            yield path, crate.origin(used["id"] if used else item["id"])


class Speller:
    """Writes a crate's types as Rust source, by their public paths."""

    def __init__(self, crate: Crate, public: dict[Name, str], own: str = "Self") -> None:
        self.crate, self.public, self.own = crate, public, own
        # The name to give a lifetime that the source leaves out, if any.
        self.elided = ""

    def path(self, path: Json, bindings: list[str] | None = None) -> str:
        """A type or a trait, with its arguments."""
        origin: Name = self.crate.origin(path["id"]) or (path["path"],)
        if origin in self.public:
            name = self.public[origin]
        elif origin[0] in ("core", "alloc", "std"):
            name = "::".join(["std", *origin[1:2], origin[-1]])
        else:
            name = SPELLINGS.get(origin[-1], f"{CRATES.get(origin[0], origin[0])}::{origin[-1]}")
        arguments = path["args"] or {"angle_bracketed": {"args": [], "constraints": []}}
        if call := arguments.get("parenthesized"):
            output = f" -> {self.type(call['output'])}" if call["output"] else ""
            return f"{name}({', '.join(map(self.type, call['inputs']))}){output}"
        parts = list(map(self.argument, arguments["angle_bracketed"]["args"]))
        for bound in arguments["angle_bracketed"]["constraints"]:
            parts.append(f"{bound['name']} = {self.type(bound['binding']['equality']['type'])}")
        return name + angled(parts + (bindings or []))

    def argument(self, part: Json) -> str:
        """A generic argument."""
        if "const" in part:
            return str(part["const"]["expr"])
        return (
            self.type(part["type"]) if "type" in part else self.lifetime(part["lifetime"]) or "'_"
        )

    def lifetime(self, name: str | None) -> str:
        """A lifetime, or nothing."""
        return self.elided if name in (None, "'_") else str(name)

    def type(self, shape: Json) -> str:
        """Any type."""
        ((kind, body),) = shape.items()
        match kind:
            case "resolved_path":
                return self.path(body)
            case "generic" | "primitive":
                return self.own if body == "Self" else str(body)
            case "tuple":
                return f"({''.join(self.type(part) + ', ' for part in body)})".replace(", )", ",)")
            case "slice":
                return f"[{self.type(body)}]"
            case "array":
                return f"[{self.type(body['type'])}; {body['len']}]"
            case "impl_trait":
                return f"impl {self.bounds(body)}"
            case "dyn_trait":
                traits = [self.path(own["trait"]) for own in body["traits"]]
                bounds = " + ".join(filter(None, [*traits, body["lifetime"]]))
                return f"(dyn {bounds})" if " + " in bounds else f"dyn {bounds}"
            case "borrowed_ref":
                words = [self.lifetime(body["lifetime"]), "mut" * body["is_mutable"]]
                return "&" + " ".join(filter(None, [*words, self.type(body["type"])]))
            case "qualified_path":
                trait = self.path(body["trait"])
                return f"<{self.type(body['self_type'])} as {trait}>::{body['name']}"
        raise SystemExit(f"cannot spell a type of the kind {kind}")

    def bounds(self, bounds: Json) -> str:
        """Bounds joined by plus signs."""

        def one(bound: Json) -> str:
            if "use" in bound:
                return f"use<{', '.join(next(iter(kept.values())) for kept in bound['use'])}>"
            return bound.get("outlives") or self.path(bound["trait_bound"]["trait"])

        return " + ".join(map(one, bounds))

    def generics(self, *lists: Json) -> tuple[list[str], list[str]]:
        """The named parameters, and the clauses that bound them."""
        names, clauses = [], []
        for generics in lists:
            for parameter in generics["params"]:
                details = parameter["kind"].get("type", {})
                if not details.get("is_synthetic"):
                    names.append(parameter["name"])
                    if details.get("bounds"):
                        clauses.append(f"{names[-1]}: {self.bounds(details['bounds'])}")
            for clause in (each["bound_predicate"] for each in generics["where_predicates"]):
                clauses.append(f"{self.type(clause['type'])}: {self.bounds(clause['bounds'])}")
        return names, clauses


def angled(parts: list[str]) -> str:
    """Generic arguments, or nothing."""
    return f"<{', '.join(parts)}>" if parts else ""


def pin(
    generics: tuple[list[str], list[str]], inputs: str, output: str, body: str, const: bool = False
) -> str:
    """A function that compiles only while `body` turns those inputs into that output."""
    names = sorted(generics[0], key=lambda name: not name.startswith("'"))
    where = f" where {', '.join(generics[1])}" if generics[1] else ""
    head = f"{'const ' * const}fn pin{angled(names)}({inputs}){f' -> {output}' * bool(output)}"
    return f"const _: () = {{ {head}{where} {{ {body} }} }};"


def pin_function(spell: Speller, path: str, body: Json, *outer: Json, bound: str = "") -> str:
    """Calls a function from one with the same signature."""
    names, clauses = spell.generics(*outer, body["generics"])
    if bound:
        names, clauses = [spell.own, *names], [bound, *clauses]
    inputs = [spell.type(shape) for _, shape in body["sig"]["inputs"]]
    if inputs and body["sig"]["inputs"][0][0] == "self" and inputs[0].startswith("&"):
        spell.elided = "'this"
        names, inputs[0] = ["'this", *names], spell.type(body["sig"]["inputs"][0][1])
    output = spell.type(body["sig"]["output"]) if body["sig"]["output"] else ""
    spell.elided = ""
    given = [name for name in spell.generics(body["generics"])[0] if not name.startswith("'")]
    arguments = [f"a{place}" for place in range(len(inputs))]
    call = f"{path}{'::' * bool(given)}{angled(given)}({', '.join(arguments)})"
    declared = ", ".join(f"{name}: {shape}" for name, shape in zip(arguments, inputs, strict=True))
    return pin((names, clauses), declared, output, call, body["header"]["is_const"])


def pin_members(spell: Speller, block: Json) -> Iterator[str]:
    """The functions and constants of an inherent `impl`."""
    for item in filter(None, map(spell.crate.item, block["items"])):
        path = f"<{spell.own}>::{item['name']}"
        if function := item["inner"].get("function"):
            yield pin_function(spell, path, function, block["generics"])
        else:
            yield f"const _: {spell.type(item['inner']['assoc_const']['type'])} = {path};"


def pin_impls(crate: Crate, public: dict[Name, str], body: Json) -> Iterator[str]:
    """A type's own functions, and the traits that it has, automatic ones included."""
    plain: dict[str, list[str]] = {}
    for block in (item["inner"]["impl"] for item in map(crate.item, body["impls"]) if item):
        trait = block["trait"]
        if block["blanket_impl"] or block["is_negative"] or trait and trait["path"] in UNSTABLE:
            continue
        named = [
            crate.origin(own["id"]) for own in (block["for"].get("resolved_path"), trait) if own
        ]
        if any(own[:1] == (crate.name,) and own not in public for own in named):
            continue
        spell = Speller(crate, public)
        if not trait:
            spell.own = spell.type(block["for"])
            yield from pin_members(spell, block)
            continue
        spell.elided = "'any"
        spell.own = spell.type(block["for"])
        types = [item for item in map(crate.item, block["items"]) if "assoc_type" in item["inner"]]
        bindings = [f"{t['name']} = {spell.type(t['inner']['assoc_type']['type'])}" for t in types]
        bound = spell.path(trait, bindings)
        names, clauses = spell.generics(block["generics"])
        if block["is_synthetic"]:
            clauses += spell.generics(body["generics"])[1]
        names += ["'any"] * ("'any" in bound + spell.own)
        if names or "<" in bound:
            yield pin((names, clauses), f"a: {spell.own}", f"impl {bound}", "a")
        else:
            plain.setdefault(spell.own, []).append(bound)
    for own, bounds in plain.items():
        yield pin(([], []), f"a: {own}", f"impl {' + '.join(bounds)}", "a")


def pattern(spell: Speller, path: str, item: Json, kind: Json) -> str:
    """A match arm for a struct or a variant. It has no `..` if users need none."""
    layout = "unit" if isinstance(kind, str) else next(iter(kind))
    fields = [] if layout == "unit" else kind[layout]
    is_open = "non_exhaustive" in item["attrs"]
    if isinstance(fields, dict):
        fields, is_open = fields["fields"], is_open or fields["has_stripped_fields"]
    is_open = is_open or None in fields
    shown = [spell.crate.item(field) for field in fields if field is not None]
    names = [f"{field['name']}: f{place}" for place, field in enumerate(shown)] + [".."] * is_open
    types = [spell.type(field["inner"]["struct_field"]) for field in shown]
    checks = "".join(f"let _: {shape} = f{place}; " for place, shape in enumerate(types))
    if layout == "unit" and not is_open:
        return f"{path} => {{}}"
    if layout == "tuple" and not is_open:
        return f"{path}({', '.join(f'f{place}' for place in range(len(shown)))}) => {{ {checks}}}"
    return f"{path} {{ {', '.join(names)} }} => {{ {checks}}}"


def pin_trait(spell: Speller, path: str, body: Json) -> Iterator[str]:
    """What a caller may rely on, given any type that has the trait."""
    spell.own, bound = "T", f"T: {path}"
    generics = (["T"], [bound])
    is_sealed = any(
        "sealed" in parent.get("trait_bound", {}).get("trait", {}).get("path", "")
        for parent in body["bounds"]
    )
    parents = (
        "Sized" if is_sealed else " + ".join(filter(None, ["Sized", spell.bounds(body["bounds"])]))
    )
    yield pin(generics, "a: T", f"impl {parents}", "a")
    for item in map(spell.crate.item, body["items"]):
        ((kind, inner),) = item["inner"].items()
        member = f"<T as {path}>::{item['name']}"
        if kind == "function":
            yield pin_function(spell, member, inner, bound=bound)
        elif kind == "assoc_const":
            yield pin(generics, "", spell.type(inner["type"]), member)
        else:
            yield pin(generics, f"a: {member}", f"impl {spell.bounds(inner['bounds'])}", "a")


def pin_item(crate: Crate, public: dict[Name, str], path: str, item: Json) -> Iterator[str]:
    """All that is promised of one public path."""
    spell, first = Speller(crate, public), public[crate.origin(item["id"])]
    ((kind, body),) = item["inner"].items()
    if kind == "function":
        yield pin_function(spell, path, body)
    elif kind == "constant":
        yield f"const _: {spell.type(body['type'])} = {path};"
    elif kind == "trait" and path == first:
        yield from pin_trait(spell, path, body)
    elif kind == "trait":
        yield pin((["T"], [f"T: {path}"]), "a: T", f"impl {first}", "a")
    elif kind in ("struct", "enum", "type_alias"):
        generics = spell.generics(body["generics"])
        own = path + angled(generics[0])
        if kind == "type_alias" or path != first:
            same = spell.type(body["type"]) if kind == "type_alias" else first + angled(generics[0])
            yield pin(generics, f"a: {own}", same, "a")
            return
        if kind == "struct":
            arms = [pattern(spell, path, item, body["kind"])]
        else:
            arms = [
                pattern(spell, f"{path}::{case['name']}", case, case["inner"]["variant"]["kind"])
                for case in map(crate.item, body["variants"])
            ] + ["_ => {}"] * ("non_exhaustive" in item["attrs"])
        yield pin(generics, f"a: {own}", "", f"match a {{ {' '.join(arms)} }}")
        yield from pin_impls(crate, public, body)
    else:
        yield f"use {path} as _;"


def main() -> None:
    """Prints the program."""
    crates = documented()
    paths = [pair for c in crates for pair in exports(c, c.item(c.doc["root"]), c.name)]
    public = {origin: path for path, origin in reversed(paths)}
    items = {
        crate.origin(item["id"]): (crate, item)
        for crate in crates
        for item in crate.doc["index"].values()
        if item["crate_id"] == 0 and crate.origin(item["id"])
    }
    print("// Written by scripts/pin_api.py at a release. Never change or regenerate it.")
    print(IMPLEMENTORS)
    for path, origin in paths:
        print(f"\n// {path}")
        if origin in items:
            print(*pin_item(items[origin][0], public, path, items[origin][1]), sep="\n")
        else:
            print(f"use {path} as _;")


if __name__ == "__main__":
    main()
