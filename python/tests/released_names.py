"""Prints what a program may rely on, a fact to a line. A later release may only add lines.

python python/tests/released_names.py > python/tests/fixtures/v0_2_0.txt
"""

import inspect
import warnings

import pandas
import shapely

import disccover
import disccover.dask
from disccover import _options


def signature_facts(name, function):
    parameters = list(inspect.signature(function).parameters.values())
    named = [own for own in parameters if own.kind != own.VAR_KEYWORD]
    yield f"{name} requires ({', '.join(own.name for own in named if own.default is own.empty)})"
    for position, own in enumerate(named):
        default = "" if own.default is own.empty else f"={own.default!r}"
        yield f"{name} takes {own.name}{default}"
        if own.kind != own.KEYWORD_ONLY:
            yield f"{name} takes {own.name} at {position}"
    for own in parameters[len(named) :]:
        options = getattr(_options, own.annotation.removeprefix("Unpack[").removesuffix("]"))
        yield from (f"{name} takes {key}" for key in sorted(options.__optional_keys__))


def class_facts(name, kind):
    for base in kind.__mro__[1:-1]:
        if base.__module__ == "builtins" or base.__name__ in disccover.__all__:
            yield f"{name} is a kind of {base.__name__}"
    ours = [own for own in kind.__mro__ if own.__module__.startswith("disccover")]
    members = {key for own in ours for key in (*vars(own), *inspect.get_annotations(own))}
    for key in sorted(own for own in members if not own.startswith("_")):
        if inspect.isfunction(getattr(kind, key, None)):
            yield from signature_facts(f"{name}.{key}", getattr(kind, key))
        else:
            yield f"{name} has {key}"


def tables(x, y, radius):
    """Every kind of table, in the space that the names of the coordinates choose."""
    sites = pandas.DataFrame({x: [1, 2], y: [1, 1], "kind": ["a", "b"]})
    scene = {"region": shapely.box(0, 0, 4, 3), "radius": radius, "weights": sites[[x, y]] + 0.25}
    area = disccover.area(sites, **scene, depth=2, circles_by="kind", radius_steps=[radius])
    overlaps = disccover.overlaps(sites, **scene, inclusive=True)
    yield "circle_groups", area.circle_groups
    yield "radius_steps", area.radius_steps
    yield "exclusive", overlaps.exclusive
    yield "inclusive", overlaps.inclusive
    for function in disccover.per_circle, disccover.per_point, disccover.covered, disccover.gaps:
        yield function.__name__, function(sites, **scene)
    yield "sites", disccover.site(**scene).sites
    yield "points", disccover.place(**scene, count=1).points
    yield "circles", disccover.place(**scene, count=1, candidates=sites).circles


def facts():
    public = {name: getattr(disccover, name) for name in disccover.__all__}
    public |= {f"dask.{name}": getattr(disccover.dask, name) for name in disccover.dask.__all__}
    for name, own in public.items():
        yield f"there is {name}"
        if inspect.isclass(own):
            yield from class_facts(name, own)
        elif callable(own):
            yield from signature_facts(name, own)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", disccover.InputWarning)
        for space, scene in {"plane": ("x", "y", 1), "Earth": ("lon", "lat", "100km")}.items():
            for name, table in tables(*scene):
                yield from (f"{name} ({space}) has the column {own}" for own in table)
    yield from (
        f"per_ball has the column {own}" for own in disccover.surface([(0, 0, 0, 1)]).per_ball
    )


if __name__ == "__main__":
    print(*facts(), sep="\n")
