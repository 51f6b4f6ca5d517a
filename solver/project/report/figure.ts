import type { Figure } from '../../contract/results.ts';
import { curveFigure } from './curve-figure.ts';
import { imageFigure } from './image-figure.ts';
import { Markup, markup } from './markup.ts';

export const FIGURE_STYLE = `
svg text { font-size: 12px; fill: var(--soft, #1d2733); } svg image { image-rendering: pixelated; }
.axis, .grid, .curve { fill: none; } .axis { stroke: var(--soft, #1d2733); } .grid { stroke: var(--line, #dde3ea); }
.curve { stroke: currentColor; stroke-width: 1.8; stroke-linecap: round; stroke-linejoin: round; } .dots { stroke-width: 4.5; } .mark { stroke-width: 10; }
.band { fill: currentColor; opacity: 0.2; }
.c0 { color: #2f7fd1; } .c1 { color: #e8802b; } .c2 { color: #2aa36b; } .c3 { color: #b65fc4; }
.c4 { color: #d14545; } .c5 { color: #1aa5b3; } .c6 { color: #a3852a; } .c7 { color: #77849a; }
.sources { fill: #ff5a3c; } .receivers { stroke: #fff; stroke-width: 2; stroke-linecap: round; }
`;

const TITLE_HEIGHT = 20;

export function drawFigure(figure: Figure): Markup {
  return figure.kind === 'image' ? imageFigure(figure) : curveFigure(figure);
}

/** The figure under its title, as an SVG file of its own. */
export function figureFile(figure: Figure): string {
  const drawing = drawFigure(figure);
  const [width, height] = (/viewBox="0 -?\d+ (\d+) (\d+)"/.exec(drawing.text) ?? []).slice(1).map(Number);
  return markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height + TITLE_HEIGHT}" font-family="sans-serif">
<style>${new Markup(FIGURE_STYLE)}</style><rect width="100%" height="100%" fill="#fff"/>
<text x="50%" y="16" text-anchor="middle" font-weight="bold">${figure.title}</text>
<svg y="${TITLE_HEIGHT}" height="${height}">${drawing}</svg></svg>
`.text;
}
