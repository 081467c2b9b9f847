// The command reads the names of exports too, so this must not load the compiler.

/** The class of a member, or else the name itself. */
export function ownerOf(name: string): string {
  return name.split('.')[0];
}
