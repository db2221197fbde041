export const DIAGRAM_STYLE = `
.railroad-diagram path { fill: none; stroke: #57606a; stroke-width: 1.5 }
.railroad-diagram rect { stroke: #57606a; stroke-width: 1.5 }
.railroad-diagram text { fill: #1f2328; font: 13px ui-monospace, Menlo, Consolas, monospace; text-anchor: middle }
.railroad-diagram .literal rect { fill: #d8f3dc }
.railroad-diagram .pattern rect { fill: #fff3c4 }
.railroad-diagram .rule rect { fill: #dbeafe }
.railroad-diagram .library rect { fill: #eceff2 }
.railroad-diagram .parameter rect { fill: #fff }
.railroad-diagram .frame { fill: none; stroke: #8c959f; stroke-width: 1; stroke-dasharray: 4 3 }
.railroad-diagram .comment { fill: #57606a; font-size: 11px; font-style: italic }
.railroad-diagram .paper { fill: #fff; stroke: none }
`;

export const PAGE_STYLE = `
body { display: flex; gap: 2rem; margin: 0; background: #fff; color: #1f2328; font: 15px/1.5 system-ui, sans-serif }
nav { position: sticky; top: 0; flex: none; box-sizing: border-box; width: 13rem; height: 100vh; overflow: auto;
  padding: 1.5rem; background: #f6f8fa }
nav a { display: block }
main { flex: 1; min-width: 0; padding: 0 2rem 2rem 0 }
section { padding: 0.5rem 0; border-top: 1px solid #d8dee4 }
section:target h2 { background: #fff3c4 }
h2 { margin: 0.5rem 0; font: bold 17px ui-monospace, Menlo, Consolas, monospace }
h2 small, .users { color: #57606a; font-size: 13px; font-weight: normal }
p { margin: 0.25rem 0; white-space: pre-wrap }
a { color: #0550ae; text-decoration: none }
a:hover { text-decoration: underline }
.railroad-diagram { max-width: 100%; height: auto }
.railroad-diagram a:hover rect { fill: #b6d4fe }
@media print, (max-width: 50rem) { nav { display: none } main { padding: 1rem } }
`;
