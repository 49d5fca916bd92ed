// A bar for each row's ratio to its peer, as an SVG that reads in light and dark.
import { type Row, ratioOf } from './suite.ts';

const [WIDTH, LABELS, NOTES, TOP, LINE] = [900, 310, 190, 40, 21];

const STYLE = `text{font:12px system-ui,sans-serif;fill:#1f2328}.page{fill:#fff}.ahead{fill:#2f7d6d}.behind{fill:#c2571a}
line{stroke:#1f2328}@media(prefers-color-scheme:dark){text{fill:#e6edf3}.page{fill:#0d1117}line{stroke:#e6edf3}}`;

const escaped = (text: string): string => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

export function chartOf(title: string, rows: readonly Row[]): string {
  const scale = (WIDTH - LABELS - NOTES) / Math.max(1, ...rows.map((row) => ratioOf(row) ?? 0));
  const height = TOP + LINE * rows.length + 12;
  const bars = rows.map((row, index) => {
    const ratio = ratioOf(row) ?? 0;
    const [y, length] = [TOP + LINE * index, Math.round(ratio * scale)];
    return `<text x="${LABELS - 8}" y="${y + 12}" text-anchor="end">${escaped(row.name.replaceAll('`', ''))}</text>
<rect class="${ratio >= 1 ? 'ahead' : 'behind'}" x="${LABELS}" y="${y}" width="${length}" height="${LINE - 5}" rx="2"/>
<text x="${LABELS + Math.max(length, Math.round(scale)) + 6}" y="${y + 12}">${ratio.toFixed(1)}x ${escaped(row.peer?.name ?? '')}</text>`;
  });
  const even = LABELS + Math.round(scale);
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" role="img">
<title>${escaped(title)}</title>
<style>${STYLE}</style>
<rect class="page" width="100%" height="100%"/>
${bars.join('\n')}
<line x1="${even}" x2="${even}" y1="${TOP - 10}" y2="${height - 10}" stroke-dasharray="3 3"/>
<text x="${even}" y="${TOP - 16}" text-anchor="middle">as fast as the peer</text>
</svg>
`;
}
