// Section 4: one area a thread, then the filter. The formulas are those of terms.rs, in radii.
//
// Areas are summed as whole numbers of 2⁻²⁹, so the sum adds no rounding and atomicMax applies.
// The built-in atan2 may be off by 4096 roundings, so there is one of our own.

const GROUP = 64u;
const ONE = 536870912.0;
const PI = 3.14159265;
const FAR = 0.0;
const LINE = 2.0;

struct Settings {
    row: u32,        // cells along a patch's side, with the extra ring
    patches: u32,
    first_term: u32, // each pass takes a slice of every patch's terms
    terms: u32,
    side: f32,
    margin: i32,     // Lemma 2's lune, widened by the errors
    full: i32,       // an area from here up may be the whole disk
    spare: u32,
}

struct Patch {
    start: u32,
    count: u32,
    inner_chord: vec2f,
    inner_area: i32,
}

// A kind of 1 or −1 is an arc with that sign.
struct Term {
    start: vec2f,
    end: vec2f,
    center: vec2f,
    middle: vec2f,
    radius: f32,
    half_angle: f32,
    kind: f32,
}

struct Totals {
    best: atomic<i32>,
    best_place: atomic<u32>,
    kept: atomic<u32>,
    faults: atomic<u32>,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<storage, read> patches: array<Patch>;
@group(0) @binding(2) var<storage, read> terms: array<Term>;
// For each cell, its area and how many terms went into it.
@group(0) @binding(3) var<storage, read_write> cells: array<vec2i>;
@group(0) @binding(4) var<storage, read_write> totals: Totals;
// The place and the area of each cell that is kept.
@group(0) @binding(5) var<storage, read_write> kept: array<vec2i>;

var<workgroup> shared_terms: array<Term, GROUP>;
var<workgroup> shared_end: u32;

fn cross2(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

fn left(a: vec2f) -> vec2f {
    return vec2f(-a.y, a.x);
}

fn angle_of(y: f32, x: f32) -> f32 {
    let small = min(abs(x), abs(y));
    let large = max(abs(x), abs(y));
    let upper = small > 0.41421356 * large;
    let t = select(small, small - large, upper) / max(select(large, small + large, upper), 1e-35);
    let s = t * t;
    var angle = t + t * s * (-0.333333318 + s * (0.199995405 + s * (-0.142639556 + s * (0.107437315 + s * -0.064519282))));
    angle = select(angle, angle + 0.25 * PI, upper);
    angle = select(angle, 0.5 * PI - angle, abs(y) > abs(x));
    angle = select(angle, PI - angle, x < 0.0);
    return select(angle, -angle, y < 0.0);
}

fn line_share(term: Term, center: vec2f) -> f32 {
    let start = term.start - center;
    let end = term.end - center;
    let direction = term.end - term.start;
    let moment = cross2(start, direction);
    let to_share = 1.0 / max(dot(direction, direction), 1e-30);
    let foot = -dot(start, direction) * to_share;
    let half = sqrt(max((1.0 - moment * moment * to_share) * to_share, 0.0));
    let enter = clamp(foot - half, 0.0, 1.0);
    let rest = 1.0 - clamp(foot + half, 0.0, 1.0);
    let first = select(0.0, angle_of(enter * moment, dot(start, start + direction * enter)), enter > 0.0);
    let second = select(0.0, angle_of(rest * moment, dot(end, end - direction * rest)), rest > 0.0);
    return 0.5 * (first + second + (1.0 - rest - enter) * moment);
}

// A place on an arc is its point, then its angle from the arc's middle.
fn arc_part(term: Term, start: vec3f, end: vec3f, is_inside: bool, surrounds: bool) -> f32 {
    let chord = end.xy - start.xy;
    if is_inside {
        let angle = end.z - start.z;
        let s = angle * angle;
        let series = 1.0 / 6.0 - s * (1.0 / 120.0 - s * (1.0 / 5040.0 - s * (1.0 / 362880.0 - s * (1.0 / 39916800.0 - s / 6227020800.0))));
        return 0.5 * (cross2(start.xy, chord) + term.radius * term.radius * angle * s * series);
    }
    let seen = angle_of(cross2(start.xy, chord), dot(start.xy, end.xy));
    return 0.5 * select(seen, seen + 2.0 * PI, surrounds && seen < -0.5 * PI);
}

fn clamped(start: vec3f, place: vec3f, end: vec3f) -> vec3f {
    return select(select(place, end, place.z >= end.z), start, place.z <= start.z);
}

fn arc_share(term: Term, center: vec2f) -> f32 {
    let offset = center - term.center;
    let distance = length(offset);
    let sum = term.radius + 1.0;
    let difference = term.radius - 1.0;
    let outer = max((sum - distance) * (sum + distance), 0.0);
    let across = sqrt(outer * max((distance - difference) * (distance + difference), 0.0));
    let along = distance * distance + sum * difference;
    let middle_is_inside = along >= 0.0;
    let towards = select(term.middle, offset / max(distance, 1e-30), distance > 1e-15) * select(-1.0, 1.0, middle_is_inside);
    let bearing = angle_of(cross2(term.middle, towards), dot(term.middle, towards));
    let spread = angle_of(across, abs(along));
    let spoke = term.radius * select(vec2f(1.0, 0.0), normalize(vec2f(abs(along), across) * 1e6), across > 1e-18);
    let start = vec3f(term.start - center, -term.half_angle);
    let end = vec3f(term.end - center, term.half_angle);
    let first = clamped(start, vec3f(towards * spoke.x - left(towards) * spoke.y - offset, bearing - spread), end);
    let second = clamped(start, vec3f(towards * spoke.x + left(towards) * spoke.y - offset, bearing + spread), end);
    let surrounds = distance < term.radius;
    let ends = arc_part(term, start, first, !middle_is_inside, surrounds) + arc_part(term, second, end, !middle_is_inside, surrounds);
    return term.kind * (ends + arc_part(term, first, second, middle_is_inside, surrounds));
}

fn whole(area: f32) -> i32 {
    return i32(round(area * ONE));
}

@compute @workgroup_size(GROUP)
fn find_areas(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let own = patches[group.y];
    let place = group.x * GROUP + thread;
    let center = (vec2f(vec2u(place % settings.row, place / settings.row)) - 0.5 * f32(settings.row - 1u)) * settings.side;
    if thread == 0u {
        shared_end = min(own.count, settings.first_term + settings.terms);
    }
    let end = workgroupUniformLoad(&shared_end);
    var cell = vec2i(0, 0);
    for (var first = settings.first_term; first < end; first += GROUP) {
        if first + thread < end {
            shared_terms[thread] = terms[own.start + first + thread];
        }
        workgroupBarrier();
        for (var i = 0u; i < min(GROUP, end - first); i++) {
            let term = shared_terms[i];
            if term.kind == FAR {
                cell.x += whole(0.5 * angle_of(cross2(term.start - center, term.end - center), dot(term.start - center, term.end - center)));
            } else if term.kind == LINE {
                cell.x += whole(line_share(term, center));
            } else {
                cell.x += whole(arc_share(term, center));
            }
            cell.y += 1;
        }
        workgroupBarrier();
    }
    if place < settings.row * settings.row {
        let index = group.y * settings.row * settings.row + place;
        if settings.first_term == 0u {
            cells[index] = cell + vec2i(own.inner_area + whole(-0.5 * cross2(center, own.inner_chord)), 0);
        } else {
            cells[index] += cell;
        }
    }
}

// Some drivers stop a long loop without a word, so every cell's count of terms is checked.
@compute @workgroup_size(GROUP)
fn find_best(@builtin(global_invocation_id) id: vec3u) {
    if id.x < settings.row * settings.row {
        let cell = cells[id.y * settings.row * settings.row + id.x];
        atomicMax(&totals.best, cell.x);
        if u32(cell.y) != patches[id.y].count {
            atomicAdd(&totals.faults, 1u);
        }
    }
}

@compute @workgroup_size(GROUP)
fn filter_cells(@builtin(global_invocation_id) id: vec3u) {
    let row = settings.row;
    if id.x >= row * row {
        return;
    }
    let index = id.y * row * row + id.x;
    let area = cells[index].x;
    let best = atomicLoad(&totals.best);
    if area == best {
        atomicMin(&totals.best_place, index);
    }
    let at = vec2u(id.x % row, id.x / row);
    if any(at == vec2u(0u)) || any(at == vec2u(row - 1u)) || best - area > settings.margin {
        return;
    }
    var all_full = true;
    for (var i = 0u; i < 9u; i++) {
        all_full = all_full && cells[index + i / 3u * row + i % 3u - row - 1u].x >= settings.full;
    }
    if !all_full {
        kept[atomicAdd(&totals.kept, 1u)] = vec2i(i32(index), area);
    }
}
