// The server's messages name options and keys. The form has its own words for them.

/** @type {[RegExp, string][]} */
const rewordings = [
  [/state it with --unit or "unit"/, 'name the system of the files'],
  [/state the container's with crs/, "fill in the land's system"],
  [/set crs to (\w+)/g, 'enter $1 as the system'],
  [/Say which to take, as in --columns .*/, 'Choose them in the menus.'],
  [/give --columns \S+/, 'choose that in the menus'],
  [/state it, as in --cost-unit min\/m or --speed-unit km\/h/, 'fill in the unit of costs or speeds'],
  [/name it with --weight/, 'fill in the column of the people'],
  [/--crs/g, 'the system'],
  [/--tolerance/g, 'the tolerance'],
  [/--dpi/g, 'the pixels in an inch'],
  [/--ignore-open-lines/g, '"Leave them out"'],
  [/the region spans (.*), but the raster covers/, 'the land spans $1, but the terrain covers'],
  [/say how many to place \(n\).*/, 'fill in a number or a distance'],
  [/^(container|speed|holes(: item \d+)?): /, ''],
];

/** @param {string} message */
export function inFormWords(message) {
  return rewordings.reduce((text, [pattern, words]) => text.replace(pattern, words), message);
}
