//! Parts shapes that lie far apart, so that each group can be worked on in a frame of its own.

use super::rect::Rect;

/// The places of the boxes, in groups that do not touch each other. No group is much wider than its
/// boxes would be end to end, so a sum of areas about a point of it cancels few digits.
pub fn clusters(boxes: &[Rect]) -> Vec<Vec<usize>> {
    /// With this, boxes hide at most an eighth of a group that is cut, so a gap lies near its
    /// middle.
    const SPREAD: f64 = 8.0;
    let (mut groups, mut pending) = (Vec::new(), vec![(0..boxes.len()).collect::<Vec<_>>()]);
    while let Some(mut group) = pending.pop() {
        let all = group.iter().fold(Rect::EMPTY, |all, &i| all.union(boxes[i]));
        let length: f64 = group.iter().map(|&i| boxes[i].size()).sum();
        if group.len() > 1 && all.size() > SPREAD * length {
            let span = |Rect { min, max }: Rect| {
                if all.width() > all.height() { [min.x, max.x] } else { [min.y, max.y] }
            };
            group.sort_by(|&a, &b| span(boxes[a])[0].total_cmp(&span(boxes[b])[0]));
            let [mut reached, end] = span(all);
            let middle = 0.5 * (reached + end);
            let cut = group.iter().position(|&i| {
                let [start, end] = span(boxes[i]);
                let is_past_a_gap = start > reached.max(middle);
                reached = reached.max(end);
                is_past_a_gap
            });
            if let Some(cut) = cut {
                pending.extend([group.split_off(cut), group]);
                continue;
            }
        }
        groups.push(group);
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_far_groups_are_parted() {
        let at = |x: f64, y: f64| Rect::new((x, y), (x + 1.0, y + 1.0));
        let mut found = clusters(&[at(0.0, 0.0), at(1e6, 0.0), at(2.0, 0.0), at(1e6, 1e3)]);
        found.sort();
        assert_eq!(found, [vec![0, 2], vec![1], vec![3]]);
    }
}
