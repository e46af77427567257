//! Panels with axes, lines, marks and text.

use poly::figures::rounded;
use syntax::text::printable;

use crate::Point;

pub(crate) const INK: &str = "#1f2933";
pub(crate) const GREY: &str = "#7b8794";

/// Okabe and Ito's colours, which stay distinct with colour blindness.
pub(crate) const PALETTE: [&str; 5] = ["#56b4e9", "#e69f00", "#009e73", "#cc79a7", "#0072b2"];
pub(crate) const ACCENT: &str = "#d55e00";

/// Lines are cut off this many pixels outside the page, to keep the numbers small.
const FAR: f64 = 1e5;

#[derive(Clone, Copy)]
pub(crate) struct Stroke {
    pub(crate) colour: &'static str,
    pub(crate) width: f64,
    pub(crate) is_dashed: bool,
}

impl Stroke {
    pub(crate) const fn solid(colour: &'static str, width: f64) -> Self {
        Self { colour, width, is_dashed: false }
    }

    pub(crate) const fn dashed(colour: &'static str, width: f64) -> Self {
        Self { colour, width, is_dashed: true }
    }

    fn attributes(self) -> String {
        let dashes = if self.is_dashed { r#" stroke-dasharray="5 5""# } else { "" };
        format!(
            r#"fill="none" stroke="{}" stroke-width="{:.2}" stroke-linecap="round" stroke-linejoin="round"{dashes}"#,
            self.colour, self.width
        )
    }
}

/// A rectangle of the page, and the ranges of the data that it shows.
#[derive(Clone, Copy)]
pub(crate) struct Panel {
    /// Left, top, width and height.
    pub(crate) frame: [f64; 4],
    pub(crate) ranges: [[f64; 2]; 2],
}

/// The least and the greatest finite value.
pub(crate) fn extent(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], x: f64| [low.min(x), high.max(x)];
    values
        .filter(|x| x.is_finite())
        .map(|x| [x, x])
        .reduce(|range, x| widen(range, x[0]))
        .unwrap_or([0.0; 2])
}

impl Panel {
    /// The panel that shows these ranges with a margin, at equal scales.
    pub(crate) fn equal_scales(frame: [f64; 4], ranges: [[f64; 2]; 2]) -> Self {
        let needed = [0, 1].map(|k| (ranges[k][1] - ranges[k][0]) / frame[2 + k]);
        let resolution = 1e-14 * poly::kernel::peak(ranges.as_flattened());
        let per_pixel = Some(1.16 * needed[0].max(needed[1]).max(resolution))
            .filter(|scale| scale.is_normal())
            .unwrap_or(0.01);
        let around = |k: usize| {
            [-0.5, 0.5]
                .map(|side| ranges[k][0].midpoint(ranges[k][1]) + side * per_pixel * frame[2 + k])
        };
        Self { frame, ranges: [0, 1].map(around) }
    }

    /// Pixels for each unit along x.
    pub(crate) fn scale(&self) -> f64 {
        self.frame[2] / (self.ranges[0][1] - self.ranges[0][0])
    }

    pub(crate) fn shows(&self, point: Point) -> bool {
        (0..2).all(|k| (self.ranges[k][0]..=self.ranges[k][1]).contains(&point[k]))
    }

    pub(crate) fn pixel(&self, point: Point) -> Point {
        let [x, y] = [0, 1]
            .map(|k| (point[k] - self.ranges[k][0]) / (self.ranges[k][1] - self.ranges[k][0]));
        [self.frame[0] + x * self.frame[2], self.frame[1] + (1.0 - y) * self.frame[3]]
    }
}

/// Round numbers within the range, about six of them and at least `least_step` apart.
fn ticks([low, high]: [f64; 2], least_step: f64) -> impl Iterator<Item = f64> {
    let rough = ((high - low) / 7.0).max(least_step);
    let decade = 10_f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .into_iter()
        .map(|m| m * decade)
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * decade);
    (0..10)
        .map(move |k| ((low / step).ceil() + f64::from(k)) * step)
        .filter(move |&tick| tick <= high)
}

pub(crate) struct Canvas {
    body: String,
    panels: usize,
}

impl Canvas {
    pub(crate) fn new() -> Self {
        Self { body: String::new(), panels: 0 }
    }

    /// Text, escaped so that a name from the input stays text. `style` is further attributes.
    pub(crate) fn text(&mut self, [x, y]: Point, style: &str, text: &str) {
        let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.body += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{text}</text>\n");
    }

    pub(crate) fn heading(&mut self, at: Point, text: &str) {
        self.text(at, r#"font-size="15" font-weight="bold""#, text);
    }

    /// Draws the panel's grid and axes, then whatever `draw` adds, clipped to the panel. With
    /// `is_logarithmic`, the panel's y is the logarithm of what its labels say.
    pub(crate) fn panel(
        &mut self,
        panel: &Panel,
        names: [&str; 2],
        is_logarithmic: bool,
        draw: impl FnOnce(&mut Self),
    ) {
        let ([left, top, width, height], grid) = (panel.frame, Stroke::solid("#e4e7eb", 1.0));
        for tick in ticks(panel.ranges[0], 0.0) {
            let [x, _] = panel.pixel([tick, 0.0]);
            self.pixels([[x, top], [x, top + height]], grid);
            self.text([x, top + height + 16.0], r#"text-anchor="middle""#, &rounded(tick, 12));
        }
        for tick in ticks(panel.ranges[1], f64::from(is_logarithmic)) {
            let [_, y] = panel.pixel([0.0, tick]);
            self.pixels([[left, y], [left + width, y]], grid);
            let label =
                if is_logarithmic { format!("1e{}", tick + 0.0) } else { rounded(tick, 12) };
            self.text([left - 6.0, y + 4.0], r#"text-anchor="end""#, &label);
        }
        self.text(
            [left + width / 2.0, top + height + 34.0],
            r#"text-anchor="middle" font-style="italic""#,
            names[0],
        );
        self.text([left, top - 8.0], r#"font-style="italic""#, names[1]);

        self.panels += 1;
        let (id, rectangle) = (
            self.panels,
            format!(r#"<rect x="{left}" y="{top}" width="{width}" height="{height}""#),
        );
        self.body += &format!(
            "<clipPath id=\"panel{id}\">{rectangle}/></clipPath>\n<g clip-path=\"url(#panel{id})\">\n"
        );
        draw(self);
        self.body += &format!("</g>\n{rectangle} fill=\"none\" stroke=\"{GREY}\"/>\n");
    }

    /// A line through points of the data. It breaks at a point that is not finite.
    pub(crate) fn line(
        &mut self,
        panel: &Panel,
        points: impl IntoIterator<Item = Point>,
        stroke: Stroke,
    ) {
        self.pixels(points.into_iter().map(|point| panel.pixel(point)), stroke);
    }

    fn pixels(&mut self, points: impl IntoIterator<Item = Point>, stroke: Stroke) {
        let (mut data, mut last) = (String::new(), None::<Point>);
        let mut points = points.into_iter().peekable();
        while let Some([x, y]) = points.next() {
            if !(x.abs() < FAR && y.abs() < FAR) {
                last = None;
            } else if points.peek().is_none_or(|next| !next[0].is_finite())
                || last.is_none_or(|[a, b]| (x - a).hypot(y - b) >= 2.0)
            {
                data += &format!(
                    "{}{x:.1} {y:.1}",
                    if last.replace([x, y]).is_some() { 'L' } else { 'M' }
                );
            }
        }
        if !data.is_empty() {
            self.body += &format!("<path d=\"{data}\" {}/>\n", stroke.attributes());
        }
    }

    /// A dot at a place on the page.
    pub(crate) fn dot(&mut self, [x, y]: Point, radius: f64, colour: &str) {
        let rim = radius / 5.0;
        if x.abs() < FAR && y.abs() < FAR {
            self.body += &format!(
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{colour}\" stroke=\"white\" stroke-width=\"{rim}\"/>\n"
            );
        }
    }

    /// One line of a legend.
    pub(crate) fn legend(&mut self, [x, y]: Point, stroke: Stroke, text: &str) {
        self.pixels(
            [[x + 5.0, y - 4.0], [x + 29.0, y - 4.0]],
            Stroke { width: stroke.width.min(12.0), ..stroke },
        );
        self.text([x + 42.0, y], "", text);
    }

    pub(crate) fn finish(self, width: f64, height: f64) -> String {
        format!(
            "{OPENING} width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"sans-serif\" font-size=\"12\" fill=\"{INK}\">\n{BACKGROUND}\n{}</svg>\n",
            self.body
        )
    }
}

const OPENING: &str = r#"<svg xmlns="http://www.w3.org/2000/svg""#;
const BACKGROUND: &str = r#"<rect width="100%" height="100%" fill="white"/>"#;

/// Whether this text starts as every picture of this library does.
pub fn is_picture(text: &str) -> bool {
    text.starts_with(OPENING)
        && text.lines().next().unwrap_or_default().contains(INK)
        && text.lines().nth(1) == Some(BACKGROUND)
}
