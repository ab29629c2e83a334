import { labToSrgb, type Lab } from '../lab.ts';

/** Where each name ends on the sRGB colour wheel, and the L* below and above which it is dark or light. */
const HUES = [
  { name: 'red', until: 16, dark: 32, light: 100 },
  { name: 'orange', until: 42, dark: 0, light: 80 },
  { name: 'yellow', until: 72, dark: 72, light: 100 },
  { name: 'green', until: 165, dark: 35, light: 75 },
  { name: 'teal', until: 192, dark: 30, light: 100 },
  { name: 'blue', until: 258, dark: 24, light: 66 },
  { name: 'purple', until: 310, dark: 22, light: 66 },
  { name: 'pink', until: 342, dark: 0, light: 82 },
  { name: 'red', until: Infinity, dark: 32, light: 100 },
] as const;

function greyName(lightness: number): string {
  if (lightness < 25) return 'black';
  if (lightness < 42) return 'dark grey';
  if (lightness < 70) return 'grey';
  return lightness < 93 ? 'light grey' : 'white';
}

/** The sRGB wheel follows everyday names better than the CIELAB hue angle, on which blue and purple overlap. */
function wheelAngle(colour: Lab): number {
  const [red, green, blue] = labToSrgb(colour);
  return ((Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI + 360) % 360;
}

function plainName(colour: Lab): string {
  const [lightness, a, b] = colour;
  const chroma = Math.hypot(a, b);
  if (chroma < (lightness < 25 ? 14 : lightness < 70 ? 10 : 6)) return greyName(lightness);
  const angle = wheelAngle(colour);
  const { name, dark, light } = HUES.find(({ until }) => angle < until) ?? HUES[0];
  if (name === 'orange' || name === 'yellow') {
    if (lightness < 55) return angle < 50 ? 'brown' : 'olive';
    if (chroma < 32 && angle < 56) return lightness > 88 ? 'cream' : 'beige';
    if (chroma < 45 && lightness > 85) return `light ${name}`;
  }
  if (name === 'red' && lightness > 68) return 'pink';
  if (name === 'pink' && lightness < 40) return 'purple';
  if (name === 'teal' && lightness > 68) return chroma < 25 ? 'light blue' : 'cyan';
  if (lightness < dark) return `dark ${name}`;
  return lightness > light ? `light ${name}` : name;
}

/** What a person would call the colour: "Black", "Light blue", "Red". */
export function colourName(colour: Lab): string {
  const name = plainName(colour);
  return name[0].toUpperCase() + name.slice(1);
}

const QUALIFIERS: readonly { readonly measure: (colour: Lab) => number; readonly words: readonly [string, string] }[] =
  [
    { measure: ([l]) => l, words: ['darker', 'lighter'] },
    { measure: ([, a, b]) => Math.hypot(a, b) * 0.8, words: ['duller', 'brighter'] },
    { measure: ([, a]) => a * 0.7, words: ['greener', 'redder'] },
    { measure: ([, , b]) => b * 0.7, words: ['bluer', 'yellower'] },
  ];

/** How `colour` differs most from `other`. */
function qualifier(colour: Lab, other: Lab): string {
  const steps = QUALIFIERS.map(({ measure }) => measure(colour) - measure(other));
  const sizes = steps.map(Math.abs);
  const largest = sizes.indexOf(Math.max(...sizes));
  return QUALIFIERS[largest].words[Number(steps[largest] > 0)];
}

/** No two alike. The first of each name keeps it, and the others say how they differ: "Blue", "Blue, darker". */
export function distinctNames(colours: readonly Lab[]): string[] {
  const firsts = new Map<string, Lab>();
  const uses = new Map<string, number>();
  return colours.map((colour) => {
    const plain = colourName(colour);
    const first = firsts.get(plain);
    if (!first) firsts.set(plain, colour);
    const name = first ? `${plain}, ${qualifier(colour, first)}` : plain;
    const count = (uses.get(name) ?? 0) + 1;
    uses.set(name, count);
    return count > 1 ? `${name} ${count}` : name;
  });
}
