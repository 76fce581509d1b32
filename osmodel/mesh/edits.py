"""Changes to single members, and the loads on them."""

from fnmatch import fnmatchcase

from osmodel.errors import ModelError, suggest
from osmodel.mesh.draft import Draft
from osmodel.mesh.parts import Load


def edit_members(draft: Draft) -> None:
    """Apply the model's `members` and `loads` in their order."""
    model = draft.model
    for number, change in enumerate(model.members, start=1):
        for index in _matching(draft, change.match, f"members[{number}].match"):
            member = draft.members[index]
            if change.section:
                section = model.sections[change.section]
                member = member._replace(section=section, material=model.materials[section.material])
            if change.release:
                start, end = member.released
                member = member._replace(
                    released=(start or change.release != "end", end or change.release != "start")
                )
            if change.rigid_ends and member.kind != "brace":
                member = member._replace(rigid_ends=change.rigid_ends)
            if change.p_delta and member.kind == "column":
                member = member._replace(p_delta=True)
            if change.untied:
                if member.kind != "column":
                    raise ModelError(
                        f"members[{number}].untied: {member.name!r} is no column. Narrow 'match'."
                    )
                draft.nodes[member.end] = draft.nodes[member.end]._replace(tied=False)
            draft.members[index] = member
    for number, load in enumerate(model.loads, start=1):
        for index in _matching(draft, load.on, f"loads[{number}].on"):
            member = draft.members[index]
            if member.kind != "beam":
                raise ModelError(f"loads[{number}].on: {member.name!r} is no beam. Narrow the pattern.")
            if (load.at or 0.0) > draft.length(member) * (1 + 1e-12):
                raise ModelError(
                    f"loads[{number}].at: {load.at:g} is beyond the end of {member.name!r}, which is "
                    f"{draft.length(member):g} long. Measure from the joint at its start."
                )
            added = Load(load.case, load.uniform or load.point or 0.0, load.at)
            draft.members[index] = member._replace(loads=(*member.loads, added))
    for member in draft.members:
        if any(member.rigid_ends) and sum(member.rigid_ends) > 0.99 * draft.length(member):
            raise ModelError(
                f"rigid_ends: those of {member.name!r} take up {sum(member.rigid_ends):g} of its length of "
                f"{draft.length(member):g}. Shorten them, or check the sections' depths."
            )


def _matching(draft: Draft, pattern: str, key: str) -> list[int]:
    wild = pattern.replace("[", "[[]")
    found = [index for index, member in enumerate(draft.members) if fnmatchcase(member.name, wild)]
    if not found:
        examples = {member.name.rpartition("/")[2].split()[0]: member.name for member in draft.members}
        raise ModelError(f"{key}: no member is named like {pattern!r}. {suggest(pattern, examples.values())}")
    return found
