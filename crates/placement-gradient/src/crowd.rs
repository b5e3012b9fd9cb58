//! A layout that is changed a few disks at a time.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use area_exact::terrain::Terrain;
use geom_core::{Circle, MethodError, Point, Rect};

pub(crate) struct Crowd<'a> {
    pub(crate) terrain: &'a Terrain,
    /// Each disk by its number, with its shape, if it is there.
    disks: Vec<Option<(Circle, Circle)>>,
    /// The numbers of the disks whose shapes have their centres in each square of this side.
    squares: HashMap<[i64; 2], Vec<usize>>,
    side: f64,
    /// The largest radius of a shape so far.
    widest: f64,
}

/// Orders numbers that are not negative.
pub(crate) fn rank(number: f64) -> u64 {
    number.max(0.0).abs().to_bits()
}

impl<'a> Crowd<'a> {
    /// These disks, numbered in order, which are to be joined by others of up to this radius.
    pub(crate) fn new(
        terrain: &'a Terrain,
        circles: &[Circle],
        radius: f64,
    ) -> Result<Self, MethodError> {
        let mut crowd = Self {
            terrain,
            disks: Vec::new(),
            squares: HashMap::new(),
            side: 2.0 * radius,
            widest: 0.0,
        };
        circles.iter().try_for_each(|&circle| crowd.push(circle))?;
        Ok(crowd)
    }

    fn square(&self, point: Point) -> [i64; 2] {
        [point.x, point.y].map(|own| (own / self.side).floor() as i64)
    }

    pub(crate) fn push(&mut self, circle: Circle) -> Result<(), MethodError> {
        self.disks.push(None);
        self.put(self.disks.len() - 1, circle)
    }

    /// Puts a disk in the place of one that was lifted.
    pub(crate) fn put(&mut self, number: usize, circle: Circle) -> Result<(), MethodError> {
        let shape = self.terrain.shape(&circle)?;
        self.squares.entry(self.square(shape.center())).or_default().push(number);
        (self.disks[number], self.widest) =
            (Some((circle, shape)), self.widest.max(shape.radius()));
        Ok(())
    }

    pub(crate) fn lift(&mut self, number: usize) -> Option<Circle> {
        let (circle, shape) = self.disks[number].take()?;
        self.squares.entry(self.square(shape.center())).or_default().retain(|&own| own != number);
        Some(circle)
    }

    /// The disks that are there, with their numbers.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (usize, Circle)> {
        self.disks.iter().enumerate().filter_map(|(number, own)| Some((number, own.as_ref()?.0)))
    }

    pub(crate) fn circles(&self) -> Vec<Circle> {
        self.iter().map(|own| own.1).collect()
    }

    pub(crate) fn get(&self, number: usize) -> Option<Circle> {
        Some(self.disks[number]?.0)
    }

    /// The numbers of the disks that meet this one.
    pub(crate) fn meeting(&self, circle: &Circle) -> Vec<usize> {
        let Ok(shape) = self.terrain.shape(circle) else { return Vec::new() };
        let meets = |&number: &usize| {
            self.disks[number].is_some_and(|(_, own)| {
                (own.center() - shape.center()).length()
                    <= (own.radius() + shape.radius()) * (1.0 + 1e-9)
            })
        };
        let Rect { min, max } = shape.bounds().grown(1.001 * self.widest);
        let ([west, south], [east, north]) = (self.square(min), self.square(max));
        if (east.abs_diff(west) as f64 + 1.0) * (north.abs_diff(south) as f64 + 1.0)
            > self.disks.len() as f64
        {
            return (0..self.disks.len()).filter(meets).collect();
        }
        let squares = (south..=north).flat_map(|j| (west..=east).map(move |i| [i, j]));
        squares.filter_map(|own| self.squares.get(&own)).flatten().copied().filter(meets).collect()
    }

    /// The disks that meet any of these.
    pub(crate) fn near(&self, circles: &[Circle]) -> Vec<Circle> {
        let mut numbers: Vec<usize> =
            circles.iter().flat_map(|circle| self.meeting(circle)).collect();
        numbers.sort_unstable();
        numbers.dedup();
        numbers.into_iter().filter_map(|number| self.get(number)).collect()
    }

    /// What some more disks would add.
    pub(crate) fn gain(&self, circles: &[Circle]) -> Result<f64, MethodError> {
        self.terrain.value(circles, &self.near(circles))
    }

    /// What would be lost with a disk.
    pub(crate) fn loss(&self, number: usize) -> Result<f64, MethodError> {
        let Some(circle) = self.get(number) else { return Ok(0.0) };
        let others = self.meeting(&circle).into_iter().filter(|&own| own != number);
        self.terrain.value(&[circle], &others.filter_map(|own| self.get(own)).collect::<Vec<_>>())
    }

    /// What is left uncovered.
    pub(crate) fn uncovered(&self) -> Result<f64, MethodError> {
        Ok(self.terrain.open() - self.terrain.value(&self.circles(), &[])?)
    }

    /// Lifts disks, the least missed first: `count` of them, and then as many as lose no more than
    /// `room` in all.
    pub(crate) fn shed(&mut self, mut count: usize, mut room: f64) -> Result<(), MethodError> {
        let losses = self.iter().map(|(number, _)| Ok(Reverse((rank(self.loss(number)?), number))));
        // A loss only grows as others go, so one that is out of date is a lower bound.
        let mut queue: BinaryHeap<_> = losses.collect::<Result<_, MethodError>>()?;
        while let Some(Reverse((known, number))) =
            queue.pop().filter(|least| count > 0 || least.0.0 <= rank(room))
        {
            let loss = self.loss(number)?;
            if rank(loss) > known {
                queue.push(Reverse((rank(loss), number)));
            } else {
                self.lift(number);
                (count, room) = (count.saturating_sub(1), room - loss);
            }
        }
        Ok(())
    }
}
