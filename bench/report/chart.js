/** A bar chart of speeds. It has its own background, so it reads on a light and on a dark page. */
import { rounded } from "../harness/units.js";

const [WIDTH, TOP, ROW, BAR, LEFT, RIGHT] = [720, 52, 30, 20, 124, 64];

export function speedChart({ title, speeds }) {
  const ranked = Object.entries(speeds).sort(([, a], [, b]) => b - a);
  const scale = (WIDTH - LEFT - RIGHT) / ranked[0][1];
  const height = TOP + ranked.length * ROW + 10;
  const rows = ranked.map(([name, speed], index) => {
    const length = Math.max(1, Math.round(speed * scale));
    const [colour, weight] = name === "fex" ? ["#0969da", "bold"] : ["#afb8c1", "normal"];
    return `  <g transform="translate(${LEFT} ${TOP + index * ROW})" font-weight="${weight}">
    <text x="-10" y="15" text-anchor="end">${name}</text>
    <rect width="${length}" height="${BAR}" fill="${colour}"/>
    <text x="${length + 8}" y="15">${rounded(speed)}</text>
  </g>`;
  });
  const heading = `${title}: MB/s, more is better`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="system-ui, sans-serif" font-size="14" fill="#1f2328">
  <title>${heading}</title>
  <rect width="${WIDTH}" height="${height}" rx="6" fill="#fff"/>
  <text x="20" y="30" font-size="16" font-weight="bold">${heading}</text>
${rows.join("\n")}
</svg>
`;
}
