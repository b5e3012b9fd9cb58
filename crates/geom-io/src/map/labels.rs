//! Names the overlaps of a few disks, each where it has most room, and the shapes that stand out.

use std::collections::BTreeMap;

use geom_core::kernel::shapes::encloses;
use geom_core::{Circle, Point};

use super::canvas::Canvas;
use super::{Map, Shape};

const MOST_FOR_OVERLAPS: usize = 24;
const MOST_FOR_DISKS: usize = 200;
const MOST_HIGHLIGHTS: usize = 50;
const PROBES: u32 = 200;

impl Map {
    /// Labels the shapes that stand out, by their places in order, unless there are more than 50.
    #[must_use]
    pub fn label_highlights(mut self, name: impl Fn(usize) -> String) -> Self {
        /// Half a label's height with its margin, in pixels.
        const HALF: f64 = 9.0;
        let scale = Canvas::new(self.view()).scale;
        let label = |(index, (shape, _)): (usize, &(Shape, _))| {
            let (bounds, half) = (shape.bounds(), HALF / scale);
            // A small shape would be hidden by its label, which so stands above it.
            let y =
                if bounds.height() < 3.0 * half { bounds.max.y + half } else { bounds.center().y };
            (Point::new(bounds.center().x, y), name(index))
        };
        let few = self.highlights.iter().take_while(|_| self.highlights.len() <= MOST_HIGHLIGHTS);
        let labels: Vec<_> = few.enumerate().map(label).collect();
        self.labels.extend(labels.into_iter().filter(|own| own.0.x.is_finite()));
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
