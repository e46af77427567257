use crate::Error;
use crate::dxf::BINARY_MARK;
use crate::svg::GZIP_MARK;

/// How files of other kinds start.
const FOREIGN: [(&[u8], &str); 11] = [
    (b"ISO-10303-21", "a STEP file"),
    (b"AC10", "a DWG file"),
    (b"(DWF V", "a DWF file"),
    (b"%PDF-", "a PDF file"),
    (b"%!PS", "a PostScript file"),
    (b"\xc5\xd0\xd3\xc6", "a PostScript file"),
    (b"3D Geometry File Format", "a Rhino 3DM file"),
    (b"solid ", "an STL file"),
    (b"PK\x03\x04", "a ZIP archive"),
    (b"\x89PNG", "a PNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
];

/// A kind of drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// SVG, compressed or not.
    Svg,
    /// DXF, as text or binary.
    Dxf,
}

impl Format {
    /// This many bytes from the start of a file tell its kind.
    pub const HEAD: usize = 4096;

    /// The kind of drawing that a file of this name would hold, if any.
    pub fn of_name(name: &std::path::Path) -> Option<Self> {
        match name.extension()?.to_ascii_lowercase().to_str()? {
            "dxf" => Some(Self::Dxf),
            "svg" | "svgz" => Some(Self::Svg),
            _ => None,
        }
    }

    /// The kind of drawing that starts so, if any. A known kind that is not read is an error that
    /// names it.
    pub fn of(head: &[u8]) -> Result<Option<Self>, Error> {
        let head = &head[..head.len().min(Self::HEAD)];
        let text = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(head).trim_ascii_start();
        if let Some((_, name)) = FOREIGN.iter().find(|(mark, _)| text.starts_with(mark)) {
            return Err(Error::Foreign(name));
        }
        if head.get(72..80).is_some_and(|end| end == b"S      1" || end == b"S0000001") {
            return Err(Error::Foreign("an IGES file"));
        }
        // UTF-16 adds zeros and a mark of its own.
        let first = text.iter().find(|b| !b.is_ascii_whitespace() && !matches!(b, 0 | 0xfe | 0xff));
        if first == Some(&b'<') || head.starts_with(GZIP_MARK) {
            return Ok(Some(Self::Svg));
        }
        if head.windows(14).take(32).any(|word| word == b"S\0E\0C\0T\0I\0O\0N\0") {
            return Err(Error::Foreign("a DXF file saved again as UTF-16"));
        }
        let lines: Vec<&[u8]> = text
            .split(|b| b"\r\n".contains(b))
            .map(<[u8]>::trim_ascii)
            .filter(|line| !line.is_empty())
            .collect();
        // A file that has lost its start is still a group code and then, sooner or later, an entity.
        let is_name = |word: &[u8]| {
            word.len() > 2
                && word.iter().all(|b| b.is_ascii_uppercase() || b.is_ascii_digit())
                && word[1].is_ascii_uppercase()
        };
        let is_tags = lines.first().is_some_and(|code| code.iter().all(u8::is_ascii_digit))
            && (lines[0] == b"999" && lines.len() > 1
                || lines.windows(2).any(|tag| tag[0] == b"0" && is_name(tag[1])));
        Ok((is_tags || head.starts_with(&BINARY_MARK[..18])).then_some(Self::Dxf))
    }
}
