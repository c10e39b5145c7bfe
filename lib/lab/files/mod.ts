// The judge of file systems: a model of what the calls do, and what concurrency and a power cut may make of them. It
// knows no layout. The soak holds the kernel's file system to it, and a lab's checks import it as "nachos/files".
export * from "./calls.ts";
export * from "./model.ts";
export * from "./mount.ts";
export * from "./power_cut.ts";
export * from "./random_calls.ts";
export * from "./serial_order.ts";
export * from "./tree.ts";
