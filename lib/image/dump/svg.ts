// The chart as a picture. It has its own background, so that it reads on a light page and on a dark one.

import type { SectorRole } from "./anatomy.ts";
import { type Cell, type Chart, COLUMNS } from "./chart.ts";

const CELL = 18;
const MARGIN = 20;
const GRID_LEFT = MARGIN + 40;
const GRID_TOP = 88;
const LEGEND_LEFT = GRID_LEFT + COLUMNS * CELL + 28;
const LEGEND_LABEL = 86;
const LEGEND_STEP = 21;
/** Of the monospaced font. */
const CHARACTER_WIDTH = 7.3;
const INK = "#1c1c1c";
const FAINT_INK = "#666";

const MARKED_ROLES: readonly (readonly [role: SectorRole, label: string])[] = [
  ["header", "a header"],
  ["index", "an index sector"],
];

export function svgOf(chart: Chart): string {
  const { rows, legend, sectorsPerCell, free } = chart;
  const parts = [
    text(MARGIN, 32, chart.title, 'font-size="16" font-weight="bold"'),
    text(MARGIN, 52, chart.scale, `fill="${FAINT_INK}"`),
    note(GRID_LEFT - 6, GRID_TOP - 8, "track"),
    note(LEGEND_LEFT + LEGEND_LABEL - 10, GRID_TOP - 8, "sectors"),
  ];

  rows.forEach((cells, row) => {
    const top = GRID_TOP + row * CELL;
    if (row % 4 === 0) parts.push(note(GRID_LEFT - 6, top + 13, `${row * sectorsPerCell}`));
    parts.push(cells.map((cell, column) => square(GRID_LEFT + column * CELL, top, cell, cell.owner !== free)).join(""));
  });

  let top = GRID_TOP;
  const explain = (cell: Cell, count: string, label: string): void => {
    const figure = note(LEGEND_LEFT + LEGEND_LABEL - 10, top + 13, count);
    parts.push(
      square(LEGEND_LEFT, top, cell, cell.owner !== free) + figure + text(LEGEND_LEFT + LEGEND_LABEL, top + 13, label),
    );
    top += LEGEND_STEP;
  };
  for (const owner of legend) explain({ owner }, `${owner.sectors}`, owner.label);
  top += LEGEND_STEP / 3;
  if (sectorsPerCell === 1) { for (const [role, label] of MARKED_ROLES) explain({ owner: free, role }, "", label); }

  const longest = Math.max(16, ...legend.map(({ label }) => columnsOf(label)));
  const width = Math.ceil(LEGEND_LEFT + LEGEND_LABEL + longest * CHARACTER_WIDTH + MARGIN);
  const height = Math.max(top, GRID_TOP + rows.length * CELL) + MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"` +
    ` font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12" fill="${INK}">`,
    `<title>${escapeXml(chart.title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...parts,
    "</svg>\n",
  ].join("\n");
}

/** A header has a frame and an index sector is round, so neither depends on colour. */
function square(left: number, top: number, { owner, role }: Cell, withSymbol: boolean): string {
  const paint = `fill="${rgbOf(owner.colour)}"`;
  const outline = `${paint} stroke="${INK}" stroke-width="1.5"${role === "index" ? ` rx="${CELL}"` : ""}`;
  const [inset, style] = role === "header" || role === "index" ? [1, outline] : [0, paint];
  const side = CELL - 1 - 2 * inset;
  const shape = `<rect x="${left + inset}" y="${top + inset}" width="${side}" height="${side}" ${style}/>`;
  return shape + (withSymbol ? text(left + 5, top + 12, owner.symbol) : "");
}

function note(right: number, baseline: number, words: string): string {
  return words && text(right, baseline, words, `text-anchor="end" fill="${FAINT_INK}"`);
}

function text(left: number, baseline: number, words: string, style = ""): string {
  return `<text x="${left}" y="${baseline}"${style && ` ${style}`}>${escapeXml(words)}</text>`;
}

/** Labels are already free of the control characters that XML forbids. */
function escapeXml(words: string): string {
  return words.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** Allows two columns for the scripts that may need them. */
function columnsOf(label: string): number {
  return label.length + (label.match(/[\u1100-\ud7ff\uf900-\uffff]/g)?.length ?? 0);
}

/** The terminals' palette is a cube of 6 × 6 × 6 colours from number 16, then greys from number 232. */
function rgbOf(colour: number): string {
  const cube = (step: number) => {
    const level = Math.floor((colour - 16) / step) % 6;
    return level === 0 ? 0 : 55 + 40 * level;
  };
  const channels = [36, 6, 1].map((step) => colour >= 232 ? 8 + 10 * (colour - 232) : cube(step));
  return "#" + channels.map((channel) => channel.toString(16).padStart(2, "0")).join("");
}
