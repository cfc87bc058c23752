import { crc32, deflateRawSync } from 'node:zlib';

/** A ZIP archive of `{ name: content }`, or of `[name, content, stated]`, where `stated` overrides fields of the headers. */
export function zipOf(parts) {
  const [bodies, list] = [[], []];
  let offset = 0;
  for (const [written, content, stated] of Array.isArray(parts) ? parts : Object.entries(parts)) {
    const [name, bytes] = [Buffer.from(written), Buffer.from(content)];
    const packed = stated?.packed ?? (stated?.method === 0 ? bytes : deflateRawSync(bytes));
    const { flags = 0, method = 8, crc = crc32(bytes), size = bytes.length, packedSize = packed.length } = stated ?? {};
    const shared = [u16(20), u16(flags), u16(method), u32(0), u32(crc), u32(packedSize), u32(size), u16(name.length)];
    const body = Buffer.concat([u32(0x04034b50), ...shared, u16(0), name, packed]);
    list.push(Buffer.concat([u32(0x02014b50), u16(20), ...shared, Buffer.alloc(12), u32(offset), name]));
    bodies.push(body);
    offset += body.length;
  }
  const listed = Buffer.concat(list);
  const end = [u32(0x06054b50), u32(0), u16(list.length), u16(list.length), u32(listed.length), u32(offset), u16(0)];
  return Buffer.concat([...bodies, listed, ...end]);
}

const u16 = (value) => Buffer.from(Uint16Array.of(value).buffer);
const u32 = (value) => Buffer.from(Uint32Array.of(value).buffer);
