//! Removing what surrounds a curve in one system or another, so that one grammar is left.
//!
//! What is left is a tuple or a list of expressions, each perhaps after a name and `=`.

use crate::token::{Kind, Token};

use Kind::{Name, Sign};

/// Functions that only make a list of their argument.
const CONSTRUCTORS: [&str; 12] = [
    "Matrix",
    "matrix",
    "ImmutableDenseMatrix",
    "Vector",
    "vector",
    "Array",
    "array",
    "List",
    "Tuple",
    "Point",
    "InputForm",
    "Vec",
];

/// Functions that take a curve, and then its variable and a range.
const PLOTTERS: [&str; 8] = [
    "Curve",
    "Kurve",
    "ParametricPlot",
    "ParametricPlot3D",
    "parametric_plot",
    "parametric_plot3d",
    "plot_parametric",
    "fplot",
];

/// The text without a last clause such as `t \in [0, 1]` or `0 ≤ t ≤ 1`. Adds a warning if there is one.
pub(crate) fn without_range<'a>(text: &'a str, warnings: &mut Vec<String>) -> &'a str {
    const RELATIONS: [&str; 7] = ["\\in", "∈", "\\leq", "\\le", "≤", "<=", " in"];
    const OPENERS: [&str; 8] = ["\\text{", "\\mbox{", " for ", "\\quad", "\\qquad", ",", ";", "\n"];
    let is_whole =
        |&(at, word): &(usize, &str)| !text[at + word.len()..].starts_with(char::is_alphabetic);
    let relations = RELATIONS.iter().filter_map(|word| text.match_indices(word).find(is_whole));
    let Some((relation, word)) = relations.min() else { return text };
    let Some(start) = OPENERS.iter().filter_map(|opener| text[..relation].rfind(opener)).max()
    else {
        return text;
    };
    let (mut curve, rest) = (&text[..start], text[relation + word.len()..].trim());
    while let Some(shorter) =
        OPENERS.iter().find_map(|opener| curve.trim_end().strip_suffix(opener))
    {
        curve = shorter;
    }
    let is_closed = curve.matches(['(', '[']).count()
        == curve.matches([')', ']']).count() + curve.matches("\\[").count();
    let is_in_comment =
        text[..relation].rsplit('\n').next().is_some_and(|line| line.contains(['#', '%']));
    let says_more = text[start..].replace("<=", "").contains('=') || rest.contains('\n');
    if !is_closed || is_in_comment || says_more || text[..relation].contains("(*") {
        return text;
    }
    warnings.push("the range after the curve is not read; give it as an interval".to_owned());
    curve
}

/// The tokens of the curve alone. Adds a warning if a range is dropped.
pub(crate) fn stripped<'a>(tokens: Vec<Token<'a>>, warnings: &mut Vec<String>) -> Vec<Token<'a>> {
    let mut tokens = without_functions(tokens);
    let end = tokens.pop();
    let mut whole = without_stop(&tokens);
    // Braces round a single equation only set its type.
    if is_bracketed(whole)
        && at_depth(whole, 1)
            .filter(|&at| matches!(whole[at].kind, Sign('=' | ',' | ';')))
            .map(|at| &whole[at].kind)
            .eq([&Sign('=')])
    {
        whole = without_stop(&whole[1..whole.len() - 1]);
    }
    let mut curve = &whole[last_side(whole)..];
    let mut plotted;
    if let [Token { kind: Name(name), .. }, arguments @ ..] = curve
        && PLOTTERS.contains(name)
        && is_bracketed(arguments)
    {
        warnings.push(format!("the range given to {name} is not read; give it as an interval"));
        plotted = arguments.to_vec();
        plotted.drain(end_of_coordinates(arguments)..arguments.len() - 1);
        curve = &plotted;
    }
    while is_bracketed(curve) && is_bracketed(&curve[1..curve.len() - 1]) {
        curve = &curve[1..curve.len() - 1];
    }
    curve.iter().cloned().chain(end).collect()
}

fn without_stop<'a, 'b>(mut tokens: &'a [Token<'b>]) -> &'a [Token<'b>] {
    while let [rest @ .., Token { kind: Sign('.' | ',' | ';' | ':'), .. }] = tokens {
        tokens = rest;
    }
    tokens
}

/// Drops constructors, the heads of anonymous functions, and braces round one name. Rules become
/// equations.
fn without_functions(tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    let mut kept: Vec<Token<'_>> = Vec::with_capacity(tokens.len());
    let mut is_line_start = false;
    for mut token in tokens {
        token.on_new_line |= std::mem::take(&mut is_line_start);
        kept.push(token);
        let count = kept.len();
        let back = |steps: usize| count.checked_sub(steps).map_or(&Kind::End, |at| &kept[at].kind);
        let dropped = match [back(5), back(4), back(3), back(2), back(1)] {
            [_, Sign('@'), Sign('('), Name(_), Sign(')')] => count - 4..count,
            [_, _, Name("lambda"), Name(_), Sign(':')] => count - 3..count,
            [Sign('='), Sign('('), Name(_), Sign(')'), Sign('→')] => count - 4..count,
            [_, _, Sign('=' | ':'), Name(_), Sign('→')] => count - 2..count,
            [_, Name(_), Sign('.'), Name(name), Sign('(')] if CONSTRUCTORS.contains(name) => {
                count - 4..count - 1
            }
            [_, _, _, Name(name), Sign('(' | '[')] if CONSTRUCTORS.contains(name) => {
                count - 2..count - 1
            }
            [_, Name(_), Sign('.'), Name("Rational"), Sign('(')] => count - 4..count - 2,
            [_, _, Sign('{'), Name(_), Sign('}')] => {
                kept.pop();
                count - 3..count - 2
            }
            _ => continue,
        };
        let starts_line = kept.drain(dropped.clone()).any(|token| token.on_new_line);
        match kept.get_mut(dropped.start) {
            Some(next) => next.on_new_line |= starts_line,
            None => is_line_start = starts_line,
        }
    }
    for at in 0..kept.len() {
        // Maxima and GeoGebra name a thing with a colon.
        let is_named = at == 1 && matches!(kept[0].kind, Name(_)) && kept[1].kind == Sign(':');
        if is_named || kept[at].kind == Sign('→') {
            kept[at].kind = Sign('=');
        }
    }
    kept
}

/// The positions of the tokens that are inside exactly `depth` brackets, closing ones included.
fn at_depth<'a>(tokens: &'a [Token<'_>], depth: usize) -> impl Iterator<Item = usize> + 'a {
    let mut open = 0_usize;
    (0..tokens.len()).filter(move |&at| {
        open = open.saturating_sub(usize::from(matches!(tokens[at].kind, Sign(')' | ']' | '}'))));
        let is_level = open == depth;
        open += usize::from(matches!(tokens[at].kind, Sign('(' | '[' | '{')));
        is_level
    })
}

/// Whether the tokens are one pair of matching brackets and what that holds.
fn is_bracketed(tokens: &[Token<'_>]) -> bool {
    let [first, .., last] = tokens else { return false };
    matches!(
        (&first.kind, &last.kind),
        (Sign('('), Sign(')')) | (Sign('['), Sign(']')) | (Sign('{'), Sign('}'))
    ) && at_depth(tokens, 0).eq([0, tokens.len() - 1])
}

/// Where the last side of a chain such as `P(t) = (x, y) = (…)` starts, if that is a whole curve.
fn last_side(tokens: &[Token<'_>]) -> usize {
    let signs: Vec<usize> = at_depth(tokens, 0)
        .filter(|&at| matches!(tokens[at].kind, Sign('=' | ',' | ';')))
        .collect();
    let Some(&last) = signs.last().filter(|_| signs.iter().all(|&at| tokens[at].kind == Sign('=')))
    else {
        return 0;
    };
    let side = &tokens[last + 1..];
    let list = if side
        .first()
        .is_some_and(|first| matches!(first.kind, Name(name) if PLOTTERS.contains(&name)))
    {
        &side[1..]
    } else {
        side
    };
    let is_list =
        is_bracketed(list) && list.iter().any(|token| matches!(token.kind, Sign(',' | ';' | ':')));
    // A number before the last sign belongs to an earlier statement, which must not be lost.
    let is_one_statement =
        at_depth(&tokens[..last], 0).all(|at| !matches!(tokens[at].kind, Kind::Number(_)));
    if is_list && is_one_statement { last + 1 } else { 0 }
}

/// Where the variable and its range start among bracketed arguments. They are one list, or else
/// the last three.
fn end_of_coordinates(arguments: &[Token<'_>]) -> usize {
    let commas: Vec<usize> =
        at_depth(arguments, 1).filter(|&at| arguments[at].kind == Sign(',')).collect();
    let ends = commas.iter().skip(1).copied().chain([arguments.len() - 1]);
    let is_range = |&(&start, end): &(&usize, usize)| {
        let argument = &arguments[start + 1..end];
        is_bracketed(argument) && at_depth(argument, 1).any(|at| argument[at].kind == Sign(','))
    };
    let range = commas.iter().zip(ends).find(is_range).map(|(&start, _)| start);
    range.or(commas.iter().rev().nth(2).copied()).unwrap_or(arguments.len() - 1)
}
