//! The bar chart of JSON to a tree.

const WIDTH: usize = 720;
const TOP: usize = 68;
const ROW: usize = 28;
const LABELS: f64 = 250.0;
const LONGEST_BAR: f64 = 400.0;

// It has its own background, since a page's theme may differ from the system's.
const STYLE: &str = "\
svg { font: 14px system-ui, sans-serif }
.back { fill: #fff } text { fill: #1f2328 } .note { fill: #59636e }
.peer { fill: #9aa4af } .ours { fill: #0b62d6 } .bold { font-weight: 600 }
@media (prefers-color-scheme: dark) {
  .back { fill: #0d1117 } text { fill: #f0f6fc } .note { fill: #9ea7b3 }
  .peer { fill: #636e7b } .ours { fill: #58a6ff }
}";

/// Draws labels and MB/s, which come fastest first.
pub fn svg(bars: &[(&str, f64)]) -> String {
    let height = TOP + ROW * bars.len() + 12;
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img">
<title>JSON to a borrowed tree, in MB/s</title>
<style>{STYLE}</style>
<rect class="back" width="100%" height="100%" rx="8"/>
<text class="bold" x="16" y="28" font-size="17">JSON to a borrowed tree</text>
<text class="note" x="16" y="49">MB/s, geometric mean over three files; longer is faster</text>
"#
    );
    for (row, (label, speed)) in bars.iter().enumerate() {
        let (bar, text) = if label.starts_with("ll1gen") { ("ours", "bold") } else { ("peer", "") };
        let length = LONGEST_BAR * speed / bars[0].1;
        let top = TOP + ROW * row;
        let (left, right, baseline) = (LABELS - 10.0, LABELS + length + 8.0, top + 15);
        svg += &format!(
            r#"<text class="{text}" x="{left}" y="{baseline}" text-anchor="end">{label}</text>
<rect class="{bar}" x="{LABELS}" y="{top}" width="{length:.1}" height="20" rx="2"/>
<text class="{text}" x="{right:.1}" y="{baseline}">{speed:.0}</text>
"#
        );
    }
    svg + "</svg>\n"
}
