//! Names the overlaps of a few disks, each where it has most room, and the shapes that stand out.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use geom_core::kernel::shapes::encloses;
use geom_core::{Circle, Point, Rect, Vector};

use super::canvas::Canvas;
use super::{Map, Shape};

const MOST_FOR_OVERLAPS: usize = 24;
const MOST_FOR_DISKS: usize = 200;
const MOST_HIGHLIGHTS: usize = 50;
const PROBES: u32 = 200;
/// Half the height of a label, and half the width of one of its letters, in pixels.
const HALF_LINE: f64 = 7.0;
const HALF_LETTER: f64 = 3.9;

fn about(center: Point, half: Vector) -> Rect {
    Rect::new(center + half * -1.0, center + half)
}

/// The places for a shape's label, the best first, each with whether it needs a line to the shape: on
/// it, then beside it, then ever further off.
fn rooms(shape: Rect, half: Vector) -> impl Iterator<Item = (Rect, bool)> {
    const RINGS: u32 = 12;
    const TURNS: u32 = 16;
    let beside = move |(ring, turn): (u32, u32)| {
        let way = Vector::from_angle(TAU * (0.25 + f64::from(turn) / f64::from(TURNS)));
        let gap = (0.2 + 1.5 * f64::from(ring)) * half.y;
        let offset = Vector::new(
            way.x * (0.5 * shape.width() + half.x + gap),
            way.y * (0.5 * shape.height() + half.y + gap),
        );
        // Anywhere but straight above, it could pass for a neighbour's.
        (about(shape.center() + offset, half), ring + turn > 0)
    };
    let around = (0..RINGS).flat_map(|ring| (0..TURNS).map(move |turn| (ring, turn))).map(beside);
    std::iter::once((about(shape.center(), half), false)).chain(around)
}

impl Map {
    /// Labels the shapes that stand out, by their places in order, unless there are more than 50.
    #[must_use]
    pub fn label_highlights(mut self, name: impl Fn(usize) -> String) -> Self {
        if self.highlights.len() > MOST_HIGHLIGHTS {
            return self;
        }
        let (view, canvas) = (self.view(), Canvas::new(self.view()));
        let shown =
            about(view.center(), Vector::new(canvas.width, canvas.height) * (0.5 / canvas.scale));
        let shapes: Vec<Rect> = self.highlights.iter().map(|own| own.0.bounds()).collect();
        // A label may lie on a large shape, but would hide a small one.
        let is_small = |own: &Rect| own.height() * canvas.scale < 3.0 * HALF_LINE;
        let mut taken: Vec<Rect> = shapes.iter().copied().filter(is_small).collect();
        for (index, shape) in
            shapes.into_iter().enumerate().filter(|own| own.1.center().x.is_finite())
        {
            let text = name(index);
            let half = Vector::new(2.0 + HALF_LETTER * text.chars().count() as f64, HALF_LINE)
                * (1.0 / canvas.scale);
            let is_free = |own: &(Rect, bool)| {
                shown.union(own.0) == shown && taken.iter().all(|other| !other.meets(own.0))
            };
            let fallback = (about(shape.center(), half), false);
            let (room, is_apart) = rooms(shape, half).find(is_free).unwrap_or(fallback);
            let end = room.nearest(shape.center());
            self.leaders.extend(is_apart.then_some([shape.center(), end]));
            self.labels.push((room.center(), text));
            taken.push(room);
        }
        self
    }

    /// Labels each overlap that has room with its disks' ids. With more than 24 disks, labels the
    /// disks alone; with more than 200, nothing.
    #[must_use]
    pub fn label_overlaps(mut self, id: impl Fn(usize) -> String) -> Self {
        let disks = self.disks.iter().enumerate().filter_map(|(i, shape)| {
            if let Shape::Disk(circle) = shape { Some((i, *circle)) } else { None }
        });
        let view = self.view();
        let disks: Vec<(usize, Circle)> =
            disks.filter(|disk| disk.1.bounds().meets(view)).collect();
        if disks.len() > MOST_FOR_OVERLAPS {
            self.labels.extend(
                disks
                    .iter()
                    .take_while(|_| disks.len() <= MOST_FOR_DISKS)
                    .map(|(i, circle)| (circle.center(), id(*i))),
            );
            return self;
        }
        let mut rooms: BTreeMap<Vec<usize>, Vec<(f64, Point)>> = BTreeMap::new();
        for probe in 0..PROBES * PROBES {
            let point = view.at(
                f64::from(probe % PROBES) / f64::from(PROBES),
                f64::from(probe / PROBES) / f64::from(PROBES),
            );
            let room = disks
                .iter()
                .map(|(_, circle)| ((point - circle.center()).length() - circle.radius()).abs())
                .fold(f64::INFINITY, f64::min);
            rooms
                .entry(
                    disks.iter().filter(|disk| disk.1.contains(point)).map(|disk| disk.0).collect(),
                )
                .or_default()
                .push((room, point));
        }
        let in_region = |point: Point| match &self.region {
            Some(Shape::Rings(rings)) => {
                rings.iter().filter(|ring| encloses(ring, point)).count() % 2 == 1
            }
            _ => true,
        };
        let (scale, mut labels) = (Canvas::new(view).scale, Vec::new());
        for (set, mut places) in rooms.into_iter().filter(|entry| !entry.0.is_empty()) {
            let text = set.into_iter().map(&id).collect::<Vec<_>>().join("+");
            places.sort_by(|a, b| b.0.total_cmp(&a.0));
            let fitting = places
                .iter()
                .take_while(|place| place.0 * scale > 4.0 + 1.5 * text.chars().count() as f64);
            labels.extend(
                fitting
                    .step_by(1 + places.len() / 300)
                    .find(|place| in_region(place.1))
                    .map(|place| (place.1, text.clone())),
            );
        }
        self.labels = labels;
        self
    }
}
