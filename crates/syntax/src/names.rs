//! Telling the names of functions and of π from those of variables.

use crate::Function;
use crate::token::{Kind, Token};

/// Longer names come before their prefixes.
const FUNCTIONS: [(&str, Function); 8] = [
    ("cosec", Function::Csc),
    ("sin", Function::Sin),
    ("cos", Function::Cos),
    ("tan", Function::Tan),
    ("sqrt", Function::Sqrt),
    ("cot", Function::Cot),
    ("sec", Function::Sec),
    ("csc", Function::Csc),
];

/// These are never variables. The others may be, as `sec` and `cost` are.
const RESERVED: [&str; 6] = ["sin", "cos", "tan", "sqrt", "pi", "π"];

/// What may stand before a point and a function.
const MODULES: [&str; 9] = ["np", "numpy", "math", "Math", "sp", "sym", "sympy", "mp", "jnp"];

/// The tokens with functions and π marked, `np.cos` as `cos`, and `cos2πt` taken apart.
pub(crate) fn recognised(tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    let mut names = tokens.windows(2).filter_map(|pair| match pair[0].kind {
        Kind::Name(name) if pair[1].kind != Kind::Sign('=') || is_radius(name) => Some(name),
        _ => None,
    });
    let first = names.next();
    let has_one_name = names.all(|name| Some(name) == first);
    let mut marked: Vec<Token<'_>> = Vec::with_capacity(tokens.len());
    for mut token in tokens {
        let parts = match token.kind {
            Kind::Name(name)
                if !has_one_name || RESERVED.iter().any(|word| word.eq_ignore_ascii_case(name)) =>
            {
                parts(name)
            }
            _ => None,
        };
        let Some(parts) = parts else {
            marked.push(token);
            continue;
        };
        if let [
            ..,
            Token { kind: Kind::Name(module), on_new_line, .. },
            Token { kind: Kind::Sign('.'), .. },
        ] = marked[..]
            && MODULES.contains(&module)
        {
            token.on_new_line = on_new_line;
            marked.truncate(marked.len() - 2);
        }
        for (offset, kind) in parts {
            marked.push(Token {
                kind,
                at: token.at + offset,
                on_new_line: token.on_new_line && offset == 0,
            });
        }
    }
    marked
}

/// Whether this names the distance in a polar form.
pub(crate) fn is_radius(name: &str) -> bool {
    matches!(name, "r" | "rho" | "ρ")
}

/// The name as a function, digits, π and a letter, each with its offset. Any may be missing, but not
/// both the function and π.
fn parts(name: &str) -> Option<Vec<(usize, Kind<'_>)>> {
    let starts_with =
        |word: &str| name.get(..word.len()).is_some_and(|head| head.eq_ignore_ascii_case(word));
    if name.eq_ignore_ascii_case("pi") {
        return Some(vec![(0, Kind::Pi)]);
    }
    let (mut parts, mut at) = (Vec::new(), 0);
    if let Some(&(word, function)) = FUNCTIONS.iter().find(|known| starts_with(known.0)) {
        let digits = name[word.len()..].bytes().take_while(u8::is_ascii_digit).count();
        at = word.len() + digits;
        parts.push((0, Kind::Function(function)));
        parts.extend(
            (digits > 0).then(|| (word.len(), Kind::Number(name[word.len()..at].to_owned()))),
        );
    }
    if name[at..].starts_with('π') {
        parts.push((at, Kind::Pi));
        at += 'π'.len_utf8();
    }
    match &name[at..] {
        _ if parts.is_empty() => return None,
        "" => {}
        // `sinh` and `sinc` are other functions.
        "h" | "c" => return None,
        letter if letter.chars().count() == 1 || letter == "theta" => {
            parts.push((at, Kind::Name(letter)))
        }
        _ => return None,
    }
    Some(parts)
}
