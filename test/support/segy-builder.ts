// Writes SEG-Y byte by byte from the standard's tables, sharing nothing with the product.

const LONG_FIELDS = new Set([1, 9, 13, 37, 41, 45, 49, 73, 77, 81, 85, 181, 185, 189, 193, 197, 201, 3269, 3297, 3529]);
const INTEGER_BYTES = { 2: 4, 3: 2, 7: 3, 8: 1, 9: 8, 10: 4, 11: 2, 12: 8, 15: 3, 16: 1 };

function integer(value, size) {
  return Buffer.from(
    BigInt.asUintN(8 * size, BigInt(Math.round(value)))
      .toString(16)
      .padStart(2 * size, '0'),
    'hex',
  );
}

function sample(value, format) {
  if (format in INTEGER_BYTES) return integer(value, INTEGER_BYTES[format]);
  const sign = value < 0 ? 1 : 0;
  if (format === 4) return integer(2 * 2 ** 16 + sign * 2 ** 15 + 4 * Math.abs(value), 4);
  if (format === 1) {
    const exponent = value ? Math.floor(Math.log2(Math.abs(value)) / 4) + 1 : -64;
    return integer(
      (sign * 128 + exponent + 64) * 2 ** 24 + Math.floor((Math.abs(value) / 16 ** exponent) * 2 ** 24),
      4,
    );
  }
  return Buffer.from((format === 5 ? Float32Array : Float64Array).of(value).buffer).reverse();
}

function block(size, firstByte, fields, little) {
  const bytes = Buffer.alloc(size);
  for (const [byte, value] of Object.entries(fields)) {
    const field = Buffer.isBuffer(value) ? value : integer(value, LONG_FIELDS.has(+byte) ? 4 : 2);
    (little && !Buffer.isBuffer(value) ? field.reverse() : field).copy(bytes, byte - firstByte);
  }
  return bytes;
}

/** `traces` are { values, header }. Headers map a first byte to a number, or to a Buffer that is copied as it is. */
export function buildSegy(
  traces,
  { format = 5, little = false, intervalUs = 4000, binary = {}, su = false, after = [] } = {},
) {
  const fileHeader = [
    Buffer.from('C 1 A LINE FOR TESTS'.padEnd(3200)),
    block(400, 3201, { 3217: intervalUs, 3221: traces[0]?.values.length ?? 1, 3225: format, ...binary }, little),
    ...after,
  ];
  const body = traces.flatMap(({ values, header, extension }) => [
    block(240, 1, { 115: values.length, 117: intervalUs, ...header }, little),
    ...(extension ? [block(240, 1, extension, little)] : []),
    format === 5 && !little
      ? Buffer.from(Float32Array.from(values).buffer).swap32()
      : Buffer.concat(
          Array.from(values, (value) => (little ? sample(value, format).reverse() : sample(value, format))),
        ),
  ]);
  return Buffer.concat([...(su ? [] : fileHeader), ...body]);
}

/** SEG-2 with float samples. `traces` are { values, strings }. */
export function buildSeg2(traces, fileStrings = []) {
  const strings = (list) =>
    Buffer.concat([
      ...list.flatMap((text) => [integer(text.length + 3, 2).reverse(), Buffer.from(`${text}\0`)]),
      Buffer.alloc(2),
    ]);
  const head = Buffer.concat([Buffer.alloc(32 + 4 * traces.length), strings(fileStrings)]);
  [0x3a55, 1, 4 * traces.length, traces.length].forEach((word, index) => head.writeUInt16LE(word, 2 * index));
  let at = head.length;
  const blocks = traces.map(({ values, strings: list }, trace) => {
    const descriptor = Buffer.concat([Buffer.alloc(32), strings(list)]);
    descriptor.writeUInt16LE(0x4422);
    descriptor.writeUInt16LE(descriptor.length, 2);
    descriptor.writeUInt32LE(4 * values.length, 4);
    descriptor.writeUInt32LE(values.length, 8);
    descriptor[12] = 4;
    head.writeUInt32LE(at, 32 + 4 * trace);
    at += descriptor.length + 4 * values.length;
    return Buffer.concat([descriptor, Buffer.from(Float32Array.from(values).buffer)]);
  });
  return Buffer.concat([head, ...blocks]);
}
