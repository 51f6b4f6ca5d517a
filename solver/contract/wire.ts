// Messages as bytes, alike on a WebSocket and on a MessagePort: MessagePack, with typed arrays kept as they are.
import { ExtensionCodec, decode, encode } from '@msgpack/msgpack';
import type { Codec } from './rpc.ts';

const extensionCodec = new ExtensionCodec();
[Float64Array, Float32Array, Int32Array].forEach((Typed, type) =>
  extensionCodec.register({
    type,
    encode: (value) =>
      value instanceof Typed ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
    // The copy is aligned.
    decode: (bytes) => new Typed(new Uint8Array(bytes).buffer),
  }),
);

export const WIRE: Codec<Uint8Array> = {
  // The encoder returns part of a larger buffer, all of which a port would copy.
  encode: (message) => encode(message, { extensionCodec, ignoreUndefined: true }).slice(),
  decode: (bytes) => decode(bytes, { extensionCodec }),
};
