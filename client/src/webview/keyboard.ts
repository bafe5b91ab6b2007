const DIRECTIONS: Record<string, readonly [x: number, y: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export function stops(): (HTMLElement | SVGElement)[] {
  return [...document.querySelectorAll<HTMLElement | SVGElement>('main [tabindex]')];
}

/** Moves the focus to the nearest link in an arrow key's direction. False when there is none. */
export function moveFocus(from: Element, key: string): boolean {
  const direction = DIRECTIONS[key];
  if (!direction) return false;
  const [x, y] = direction;
  const origin = from.getBoundingClientRect();
  const gap = (lowA: number, highA: number, lowB: number, highB: number): number =>
    Math.max(lowB - highA, lowA - highB);
  const candidates = stops().flatMap((stop) => {
    const box = stop.getBoundingClientRect();
    const horizontal = gap(origin.left, origin.right, box.left, box.right);
    const vertical = gap(origin.top, origin.bottom, box.top, box.bottom);
    const [ahead, aside] = x ? [horizontal, vertical] : [vertical, horizontal];
    const isAhead = ahead >= -1 && (box.left - origin.left) * x + (box.top - origin.top) * y > 0;
    return isAhead ? { stop, distance: ahead + 3 * Math.max(aside + 1, 0) } : [];
  });
  const nearest = candidates.sort((a, b) => a.distance - b.distance)[0];
  nearest?.stop.focus();
  return nearest !== undefined;
}
