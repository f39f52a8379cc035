//! The little of SVG that the diagrams need. Coordinates are whole pixels.

use crate::CREDIT;

/// No common monospace font is wider than this at the diagrams' size.
pub const CHARACTER: usize = 8;
pub const LINE: usize = 16;

const STYLE: &str = "text{font:13px monospace;fill:#111}.name{font-weight:bold}\
    .middle{text-anchor:middle}.end{text-anchor:end}.faint{fill:#666;font-size:11px}\
    path,rect{fill:none;stroke:#111}.paper{fill:#fff;stroke:none}.unit{fill:#eef3fa}\
    .core{stroke:#777;stroke-dasharray:6 4}.grid{stroke:#ddd}.void{fill:#e4e4e4;stroke:none}\
    .arrow{marker-end:url(#head)}";

#[derive(Default)]
pub struct Svg(String);

impl Svg {
    pub fn text(&mut self, class: &str, [x, y]: [usize; 2], text: &str) {
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        // XML allows neither of these in text.
        let is_barred = |x: char| x.is_control() || matches!(x, '\u{FFFE}' | '\u{FFFF}');
        let text = text.replace("]]>", "]]&gt;").replace(is_barred, " ");
        self.0 += &format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{text}</text>\n");
    }

    pub fn rectangle(&mut self, class: &str, [x, y]: [usize; 2], [width, height]: [usize; 2]) {
        self.0 += &format!(
            "<rect class=\"{class}\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"/>\n"
        );
    }

    /// Straight lines from point to point.
    pub fn line(&mut self, class: &str, points: &[[usize; 2]]) {
        let points = Vec::from_iter(points.iter().map(|[x, y]| format!("{x} {y}")));
        self.0 += &format!("<path class=\"{class}\" d=\"M{}\"/>\n", points.join(" "));
    }

    pub fn finish(self, title: &str, [width, height]: [usize; 2]) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\">\n<!-- {CREDIT}. -->\n<title>{title}</title>\n\
             <style>{STYLE}</style>\n\
             <marker id=\"head\" markerWidth=\"8\" markerHeight=\"8\" refX=\"8\" refY=\"4\" \
             orient=\"auto\"><polygon points=\"0,0 8,4 0,8\"/></marker>\n\
             <rect class=\"paper\" width=\"{width}\" height=\"{height}\"/>\n{}</svg>\n",
            self.0
        )
    }
}
