//! Loose lines, in any order and direction, as chains.
//!
//! Two lines are linked where their ends meet, no third end does, and they have one layer and style.

use std::collections::HashMap;

use super::document::Entity;
use super::ends::{End, Ends};
use super::figure::Point;
use super::outline::Outline;
use super::write::is_geometry;

pub(super) struct Chain {
    /// The positions of its entities, with those of no length that lie on its vertices.
    pub(super) lines: Vec<usize>,
    /// If it is closed, the first comes again at the end.
    pub(super) points: Vec<Point>,
    /// The widest gap between two ends that meet.
    pub(super) gap: f64,
}

/// Whether two entities have the same tags, but for their handles and their geometry.
fn are_alike<'a>(a: &Entity<'a>, b: &Entity<'a>) -> bool {
    let style = |entity: &'_ Entity<'a>| {
        let (file, tags) = (entity.file, entity.tags);
        tags[1..]
            .iter()
            .filter(move |tag| tag.code != 5 && !is_geometry(file, tag))
            .map(move |tag| (tag.code, file.text(tag)))
    };
    style(a).eq(style(b))
}

/// The chains of two or more among the `loose` lines. `ends` has those of every entity.
pub(super) fn chains(
    entities: &[Entity<'_>],
    loose: &[Option<&Outline>],
    ends: &[End],
    reach: f64,
) -> Vec<Chain> {
    let are_linked = |a: usize, b: usize| {
        let is_level =
            |(a, b): (&Outline, &Outline)| a.placement.elevation == b.placement.elevation;
        a != b
            && loose[a].zip(loose[b]).is_some_and(is_level)
            && are_alike(&entities[a], &entities[b])
    };
    let (index, mut links) = (Ends::new(ends, reach), vec![[None; 2]; entities.len()]);
    for end in ends.iter().filter(|end| loose[end.owner.0].is_some()) {
        if let [Some(other)] = index.meeting(end)[..]
            && are_linked(end.owner.0, other.owner.0)
        {
            links[end.owner.0][end.owner.1] = Some(other.owner);
        }
    }
    // A link counts only if both ends agree on it.
    let next = |(line, side): (usize, usize)| {
        links[line][side].filter(|&(other, its)| links[other][its] == Some((line, side)))
    };
    let point = |(line, side): (usize, usize)| {
        loose[line].map_or([0.0; 2], |outline| outline.vertices[side].0)
    };

    let mut dots: HashMap<[u64; 2], Vec<usize>> = HashMap::new();
    let key = |point: Point| point.map(|x| (x + 0.0).to_bits());
    for line in (0..entities.len())
        .filter(|&line| loose[line].is_some() && point((line, 0)) == point((line, 1)))
    {
        dots.entry(key(point((line, 0)))).or_default().push(line);
    }
    let (mut chains, mut is_taken) = (Vec::new(), vec![false; entities.len()]);
    // Open chains are followed from an end, and what then remains is closed.
    let starts = ends.iter().map(|end| end.owner).filter(|&(line, _)| loose[line].is_some());
    for start in starts.clone().filter(|&start| next(start).is_none()).chain(starts) {
        let mut chain = Chain { lines: Vec::new(), points: vec![point(start)], gap: 0.0 };
        let mut entry = Some(start);
        while let Some((line, side)) =
            entry.filter(|&(line, _)| !std::mem::replace(&mut is_taken[line], true))
        {
            entry = next((line, 1 - side));
            let (own, met) = (point((line, 1 - side)), point(entry.unwrap_or((line, 1 - side))));
            chain.gap = chain.gap.max((own[0] - met[0]).hypot(own[1] - met[1]));
            chain.lines.push(line);
            chain.points.push(met);
        }
        if chain.lines.len() > 1 {
            for &vertex in chain.points.iter().filter(|_| !dots.is_empty()).collect::<Vec<_>>() {
                let is_its = |dot: &mut usize| {
                    entities[*dot].block == entities[start.0].block && are_linked(*dot, start.0)
                };
                chain.lines.extend(
                    dots.get_mut(&key(vertex))
                        .into_iter()
                        .flat_map(|here| here.extract_if(.., is_its)),
                );
            }
            chains.push(chain);
        }
    }
    chains
}
