// One opening of a file. It keeps its own copy of the header, so it does not see what other openings do to the size.
import { type BlockDevice, type FileStatus, type OpenFile, SECTOR_SIZE, SystemError, type Task } from "nachos";
import { readSector, writeSector } from "./disk.ts";
import type { FileHeader } from "./file_header.ts";

export class MyOpenFile implements OpenFile {
  constructor(readonly device: BlockDevice, readonly header: FileHeader) {}

  *read(position: number, length: number): Task<Uint8Array> {
    const bytes = new Uint8Array(Math.max(0, Math.min(length, this.header.size - position)));
    for (let done = 0; done < bytes.length;) {
      const { sector, offset, count } = this.#piece(position + done, bytes.length - done);
      const data = yield* readSector(this.device, sector);
      bytes.set(data.subarray(offset, offset + count), done);
      done += count;
    }
    return bytes;
  }

  *write(position: number, bytes: Uint8Array): Task<number> {
    if (bytes.length === 0) return 0;
    const fits = Math.min(bytes.length, this.header.dataSectors.length * SECTOR_SIZE - position);
    if (fits <= 0) throw new SystemError("ENOSPC", "the file cannot grow");
    for (let done = 0; done < fits;) {
      const { sector, offset, count } = this.#piece(position + done, fits - done);
      const data = yield* readSector(this.device, sector);
      data.set(bytes.subarray(done, done + count), offset);
      yield* writeSector(this.device, sector, data);
      done += count;
    }
    this.header.size = Math.max(this.header.size, position + fits);
    yield* this.header.writeBack(this.device);
    return fits;
  }

  *append(bytes: Uint8Array): Task<{ count: number; end: number }> {
    const count = yield* this.write(this.header.size, bytes);
    return { count, end: this.header.size };
  }

  *truncate(size: number): Task {
    if (size > this.header.size) throw new SystemError("ENOSYS", "truncate cannot lengthen a file");
    this.header.size = size;
    yield* this.header.writeBack(this.device);
  }

  *stat(): Task<FileStatus> {
    return this.header.status("file");
  }

  *close(): Task {}

  /** Where the byte at `position` is, and how many of the next `wanted` are in the same sector. */
  #piece(position: number, wanted: number): { sector: number; offset: number; count: number } {
    const sector = this.header.dataSectors[Math.floor(position / SECTOR_SIZE)], offset = position % SECTOR_SIZE;
    return { sector, offset, count: Math.min(wanted, SECTOR_SIZE - offset) };
  }
}
