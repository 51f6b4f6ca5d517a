import { write } from '../raster/paint-labels.ts';
import { FONT, LIGHT_INKS } from './inks.ts';
import { blankPicture, type Picture } from './pictures.ts';

const [LINE, PADDING, MOST_WIDTH] = [20, 14, 520];

/** The first row is the heading. A cell may have several lines. */
export function tablePicture(name: string, rows: readonly (readonly string[])[]): Picture {
  const cells = rows.map((row) => row.map((cell) => cell.split('\n')));
  const ruler = Object.assign(blankPicture(1, 1), { font: `600 12px ${FONT}` });
  const widthOf = (lines: readonly string[] = []): number =>
    Math.max(0, ...lines.map((line) => ruler.measureText(line).width));
  const widths = rows[0].map(
    (_, column) => 2 * PADDING + Math.ceil(Math.min(MOST_WIDTH, Math.max(...cells.map((row) => widthOf(row[column]))))),
  );
  const heights = cells.map((row) => LINE * Math.max(...row.map((lines) => lines.length)) + 4);
  const sum = (sizes: readonly number[]): number => sizes.reduce((total, size) => total + size, 0);
  const context = blankPicture(
    Math.max(sum(widths), Math.ceil(widthOf([name])) + 2 * PADDING),
    sum(heights) + 2 * LINE + PADDING,
  );
  Object.assign(context, { font: ruler.font, fillStyle: LIGHT_INKS.text });
  write(context, name, PADDING, LINE, 'left');
  cells.forEach((row, index) => {
    const top = 2 * LINE + sum(heights.slice(0, index));
    Object.assign(context, { font: `${index === 0 ? 600 : 400} 12px ${FONT}`, fillStyle: LIGHT_INKS.line });
    context.fillRect(PADDING, top + heights[index], sum(widths) - 2 * PADDING, 1);
    context.fillStyle = LIGHT_INKS.text;
    row.forEach((lines, column) =>
      lines.forEach((line, at) =>
        write(context, line, sum(widths.slice(0, column)) + PADDING, top + LINE * (at + 0.5) + 3, 'left', MOST_WIDTH),
      ),
    );
  });
  return { name, canvas: context.canvas };
}
