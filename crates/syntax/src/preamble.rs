//! Lines that come with a pasted curve. The lexer and the splitter both go by these rules, and
//! look for a preamble before they look for a comment.

/// What starts a comment that runs to the end of its line. A Markdown fence counts as one.
pub(crate) const COMMENTS: [&str; 4] = ["#", "%", "//", "```"];

const PROMPTS: [&str; 5] = [">>>", ">>", ">", "sage:", "julia>"];

/// Prompts with a number in them, and what may end them.
const NUMBERED: [&str; 5] = ["In[", "In [", "Out[", "(%i", "(%o"];

/// How statements start that only declare a variable or load a package, and what others hold.
const DECLARATIONS: [&str; 7] =
    ["syms ", "import ", "from ", "restart", "with(", "clear", "Clear["];
const DECLARING: [&str; 7] = ["symbols(", "Symbol(", "var(", "sym(", "polygen(", "tf('", ".<"];

/// The text without any prompts and declarations at its start, and the blanks after those.
pub(crate) fn without_preamble(mut text: &str) -> &str {
    loop {
        let start = text.trim_start_matches([' ', '\t']);
        let end = start.find([';', '\n', '\r']).unwrap_or(start.len());
        let comment = COMMENTS.iter().filter_map(|mark| start[..end].find(mark)).min();
        let code = &start[..comment.unwrap_or(end)];
        text = if let Some(rest) = PROMPTS.iter().find_map(|prompt| start.strip_prefix(prompt)) {
            rest
        } else if let Some(rest) = numbered_prompt(start) {
            rest
        } else if DECLARATIONS.iter().any(|word| start.starts_with(word)) {
            let end = start[..end].find(':').unwrap_or(end);
            start[end..].strip_prefix([';', ':']).unwrap_or(&start[end..])
        } else if DECLARING.iter().any(|call| code.contains(call)) {
            start[end..].strip_prefix(';').unwrap_or(&start[end..])
        } else {
            return start;
        };
    }
}

fn numbered_prompt(text: &str) -> Option<&str> {
    let number = NUMBERED.iter().find_map(|prompt| text.strip_prefix(prompt))?;
    let mut rest = number
        .trim_start_matches(|c: char| c.is_ascii_digit() || c == '•')
        .strip_prefix([']', ')'])?;
    if let Some(form) = rest.strip_prefix("//") {
        rest = form.trim_start_matches(char::is_alphabetic);
    }
    Some(rest.trim_start_matches([':', '=']))
}

/// Whether the line belongs to a formula that is drawn over several lines: it holds only raised
/// exponents, or a fraction's rule.
pub(crate) fn is_drawn(line: &str) -> bool {
    let is_exponents = line.contains(|c: char| c.is_ascii_digit())
        && line.chars().all(|c| {
            c.is_ascii_digit()
                || c.is_whitespace()
                || "[]⎡⎤⎛⎞".contains(c)
                || "/\\|".contains(c) && line.contains("  ")
        });
    is_exponents || line.contains("---") || line.contains('─')
}
