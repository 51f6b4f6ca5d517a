const BORDER = 20;

/** The PSNR for a range of 255, at the best shift to a quarter of a pixel, without a border. */
export function alignedPsnr(found, truth, side) {
  const errorAt = (down, across, every = 1) => {
    const i = Math.floor(down);
    const j = Math.floor(across);
    const u = down - Math.floor(down);
    const v = across - Math.floor(across);
    let [sum, count] = [0, 0];
    for (let row = BORDER; row < side - BORDER; row += every) {
      for (let column = BORDER; column < side - BORDER; column += every, count++) {
        const at = (row + i) * side + column + j;
        const value =
          (1 - u) * ((1 - v) * found[at] + v * found[at + 1]) +
          u * ((1 - v) * found[at + side] + v * found[at + side + 1]);
        sum += (value - truth[row * side + column]) ** 2;
      }
    }
    return sum / count;
  };
  const search = ([down, across], reach, step, every) => {
    const shifts = Array.from({ length: (2 * reach + 1) ** 2 }, (_, at) => [
      down + step * (Math.floor(at / (2 * reach + 1)) - reach),
      across + step * ((at % (2 * reach + 1)) - reach),
    ]);
    const errors = shifts.map((shift) => errorAt(...shift, every));
    return shifts[errors.indexOf(Math.min(...errors))];
  };
  return 10 * Math.log10(255 ** 2 / errorAt(...search(search([0, 0], 10, 1, 3), 4, 0.25, 1)));
}
