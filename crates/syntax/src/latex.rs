//! LaTeX's commands, as the tokens that they stand for.

use crate::token::{Kind, take};

/// Commands that change only the look.
const DECORATIONS: &str = "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr displaystyle textstyle \
    quad qquad cal mathcal mathbf mathrm mathit mathsf boldsymbol bf rm it vec tilde widetilde hat bar operatorname \
    small footnotesize scriptsize large vline hline noindent nonumber notag , ; : ! [ ] ( )";

/// Commands that go with their argument.
const ASIDES: &str = "hspace vspace label tag phantom";

/// The units of a length.
const LENGTHS: [&str; 6] = ["pt", "mm", "cm", "em", "ex", "in"];

/// Commands that hold words. Those part two coordinates, or say nothing.
const WORDS: &str = "text mbox textrm";

/// The commands for letters, and those letters in the same order.
pub(crate) const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi \
    rho sigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega ell";
pub(crate) const GREEK_LETTERS: &str = "αβγδϵεζηθϑικλμνξρστυϕφχψωΓΔΘΛΞΣΥΦΨΩℓ";

/// Commands that the grammar knows, or refuses by name.
const FUNCTIONS: &str =
    "sin cos tan cot sec csc arcsin arccos sinh cosh tanh arctan exp log ln sqrt pi";

pub(crate) enum Command<'a> {
    Token(Kind<'a>),
    Nothing,
    /// `\\`.
    RowEnd,
    /// `\begin` or `\end`, with the environment's bracket if it draws one.
    Environment {
        opens: bool,
        is_matrix: bool,
        has_bracket: bool,
    },
}

fn is_among(list: &str, name: &str) -> bool {
    list.split(' ').any(|word| word == name)
}

/// Removes an argument in braces, which hold no others.
fn argument<'a>(rest: &mut &'a str) -> &'a str {
    let inside =
        rest.trim_start_matches([' ', '*']).strip_prefix('{').and_then(|open| open.split_once('}'));
    let (argument, after) = inside.unwrap_or(("", rest));
    *rest = after;
    argument
}

/// Reads the command after a backslash. Fails with the name of one that is not known.
pub(crate) fn command<'a>(rest: &mut &'a str) -> Result<Command<'a>, &'a str> {
    // Mathematica's `\[Theta]`.
    if let Some((letter, after)) = rest
        .strip_prefix('[')
        .and_then(|open| open.split_at_checked(open.find(|c: char| !c.is_ascii_alphabetic())?))
        && letter.starts_with(char::is_uppercase)
        && let Some(letter) =
            GREEK.split(' ').chain(["pi"]).find(|n| n.eq_ignore_ascii_case(letter))
        && let Some(after) = after.strip_prefix(']')
    {
        *rest = after;
        return Ok(Command::Token(Kind::Name(letter)));
    }
    let whole = *rest;
    let mut name = take(rest, |c| c.is_ascii_alphabetic());
    if name.is_empty() {
        (name, *rest) = rest.split_at(rest.chars().next().map_or(0, char::len_utf8));
    }
    let sign = |sign| Ok(Command::Token(Kind::Sign(sign)));
    match name {
        "frac" | "dfrac" | "tfrac" | "cfrac" => Ok(Command::Token(Kind::Fraction)),
        "over" => Ok(Command::Token(Kind::Over)),
        "cdot" | "times" | "ast" => sign('*'),
        "div" => sign('/'),
        "approx" | "coloneqq" => sign('='),
        "to" | "mapsto" | "rightarrow" | "longmapsto" => sign('→'),
        "langle" | "lparen" => sign('('),
        "rangle" | "rparen" => sign(')'),
        "lbrack" => sign('['),
        "rbrack" => sign(']'),
        // A brace before a system of equations is never closed.
        "{" if rest.trim_start().starts_with("\\begin") && rest.contains("\\right.") => {
            Ok(Command::Nothing)
        }
        "{" | "lbrace" => sign('{'),
        "}" | "rbrace" => sign('}'),
        "\\" => {
            // The space after a row, as in `\\[6pt]`.
            if let Some((length, after)) =
                rest.strip_prefix('[').and_then(|open| open.split_once(']'))
                && let Some(number) =
                    LENGTHS.iter().find_map(|unit| length.trim().strip_suffix(unit))
                && number.trim().parse::<f64>().is_ok()
            {
                *rest = after;
            }
            Ok(Command::RowEnd)
        }
        "begin" | "end" => {
            let environment = argument(rest);
            if environment == "array" && name == "begin" {
                argument(rest);
            }
            let is_matrix = environment.contains("matrix") || environment == "array";
            let has_bracket = matches!(environment, "pmatrix" | "bmatrix" | "Bmatrix");
            Ok(Command::Environment { opens: name == "begin", is_matrix, has_bracket })
        }
        _ if is_among(WORDS, name) => match argument(rest).trim() {
            "and" | "," => sign(','),
            "" => Ok(Command::Nothing),
            _ => Err(name),
        },
        _ if is_among(ASIDES, name) => {
            argument(rest);
            Ok(Command::Nothing)
        }
        _ if name.trim().is_empty() || is_among(DECORATIONS, name) => {
            if matches!(name, "left" | "right") {
                *rest = rest.strip_prefix('.').unwrap_or(rest);
            }
            Ok(Command::Nothing)
        }
        _ if is_among(GREEK, name) => {
            *rest = whole;
            Ok(Command::Token(Kind::Name(if whole[name.len()..].starts_with('_') {
                crate::token::name(rest)
            } else {
                take(rest, |c| c.is_ascii_alphabetic())
            })))
        }
        _ if is_among(FUNCTIONS, name) => Ok(Command::Token(Kind::Name(name))),
        _ => Err(name),
    }
}
