/** What the build has packed into the page: the workers' script, or a new disk with the system. */
export function carried(name: "worker" | "disk"): Promise<ArrayBuffer> {
  const binary = atob(document.getElementById(name)!.textContent!), packed = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) packed[index] = binary.charCodeAt(index);
  return new Response(new Response(packed).body!.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
