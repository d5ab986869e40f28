import { element } from '../dom';

/** A wide drawing shrinks only this far by itself, which leaves its smallest text 11 pixels high. */
export const LEGIBLE_SCALE = 0.92;
const ZOOM = { least: 0.2, most: 3, step: 1.25, perWheelPixel: 0.005 };
const PAN_STEP = 60;
/** A press that moves less than this is a click. */
const DRAG_DISTANCE = 4;

/** Pans and zooms a drawing. The frame scrolls sideways and the page up and down, so the wheel is never trapped. */
export class Viewport {
  readonly frame = Object.assign(element('div', 'frame'), { tabIndex: -1 });
  /** The user's, or undefined to fit the frame. */
  zoom: number | undefined;
  private svg: SVGSVGElement | undefined;
  private room = 0;

  constructor(private readonly onChange: () => void) {
    this.frame.addEventListener('scroll', onChange);
    this.frame.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
    this.frame.addEventListener('pointerdown', (event) => this.drag(event));
  }

  get scale(): number {
    const whole = this.wholeScale;
    if (this.zoom === undefined) return Math.max(whole, LEGIBLE_SCALE);
    return Math.max(Math.min(whole, ZOOM.least), Math.min(this.zoom, ZOOM.most));
  }

  /** At which all of the drawing shows. */
  get wholeScale(): number {
    return Math.min(1, this.room / (this.svg?.viewBox.baseVal.width ?? 1));
  }

  /** `room` is the frame's width, which cannot be measured before it is in the page. */
  show(svg: SVGSVGElement, room: number): void {
    const { scrollLeft } = this.frame;
    [this.svg, this.room] = [svg, room];
    this.resize();
    this.frame.replaceChildren(svg);
    this.frame.scrollLeft = scrollLeft;
  }

  /** Keeps the point under the mouse where it is; with no mouse, the middle of the frame's top. */
  zoomTo(zoom: number | undefined, mouse?: MouseEvent): void {
    const { svg, frame } = this;
    if (!svg) return;
    const before = svg.getBoundingClientRect();
    const x = mouse?.clientX ?? frame.getBoundingClientRect().left + frame.clientWidth / 2;
    const y = mouse?.clientY ?? before.top;
    this.zoom = zoom;
    this.resize();
    const after = svg.getBoundingClientRect();
    const growth = after.width / before.width;
    this.pan(after.left + (x - before.left) * growth - x, after.top + (y - before.top) * growth - y);
    this.onChange();
  }

  zoomBy(steps: number): void {
    this.zoomTo(this.scale * ZOOM.step ** steps);
  }

  panBy(across: number, down: number): void {
    this.pan(across * PAN_STEP, down * PAN_STEP);
  }

  centre(shape: Element): void {
    const [box, frame] = [shape.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    this.pan((box.left + box.right - frame.left - frame.right) / 2, 0);
  }

  /** Moves as little as it can to show each of these in turn, so that the last one wins. */
  bringIntoView(shapes: Element[], scrollsPage: boolean): void {
    const margin = { x: 24, top: 80, bottom: 16 };
    const move = (start: number, end: number, from: number, to: number): number =>
      start < from === end > to ? 0 : Math.abs(start - from) < Math.abs(end - to) ? start - from : end - to;
    for (const shape of shapes) {
      const [box, frame] = [shape.getBoundingClientRect(), this.frame.getBoundingClientRect()];
      this.pan(
        move(box.left, box.right, frame.left + margin.x, frame.right - margin.x),
        scrollsPage ? move(box.top, box.bottom, margin.top, window.innerHeight - margin.bottom) : 0,
      );
    }
  }

  private resize(): void {
    const { svg, scale } = this;
    if (!svg) return;
    const { width, height } = svg.viewBox.baseVal;
    Object.assign(svg.style, { width: `${width * scale}px`, height: `${height * scale}px` });
  }

  private pan(across: number, down: number): void {
    this.frame.scrollBy(across, 0);
    window.scrollBy(0, down);
  }

  /** A pinch on a touchpad arrives as the wheel with Ctrl. */
  private wheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const factor = Math.exp(-event.deltaY * ZOOM.perWheelPixel);
    this.zoomTo(this.scale * Math.max(1 / ZOOM.step, Math.min(factor, ZOOM.step)), event);
  }

  private drag(press: PointerEvent): void {
    // A finger scrolls by itself, and the frame's own area is mostly its scroll bar.
    if (press.button !== 0 || press.pointerType === 'touch' || press.target === this.frame) return;
    const { frame } = this;
    const pressed = new AbortController();
    const { signal } = pressed;
    let last = press;
    const move = (event: PointerEvent): void => {
      if (event.buttons === 0) return pressed.abort();
      const [across, down] = [last.clientX - event.clientX, last.clientY - event.clientY];
      if (last === press && Math.hypot(across, down) < DRAG_DISTANCE) return;
      // With the pointer captured, the release is no click on what was pressed.
      frame.setPointerCapture(event.pointerId);
      this.pan(across, down);
      last = event;
    };
    frame.addEventListener('pointermove', move, { signal });
    frame.addEventListener('pointerup', () => pressed.abort(), { signal });
  }
}
