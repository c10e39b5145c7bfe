/** What the file system reports to a listener. Listening never changes a run. */
export type FileSystemEvent =
  /** A transaction is on the disk. `changed` are the live sectors that it rewrote, through the journal if several. */
  | { type: "fs"; action: "commit"; changed: readonly number[] }
  | { type: "fs"; action: "allocate" | "free"; sectors: readonly number[] }
  /** An open file lost its last name, or such a file was freed. `file` is the sector of its header. */
  | { type: "fs"; action: "orphan" | "reclaim"; file: number }
  /** Mounting found a committed record in the journal, and finished its work. */
  | { type: "fs"; action: "replay"; changed: readonly number[] }
  /** Mounting found damage that makes it unsafe to write. */
  | { type: "fs"; action: "damage"; reason: string };

/** Is told of each event as it happens. */
export type FileSystemListener = (event: FileSystemEvent) => void;
