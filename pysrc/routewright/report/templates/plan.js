"use strict";

// Beyond so many stops in view, names would only hide the map.
const MOST_LABELS = 60;
// In pixels: how far a click may be from its stop, and how far it may slip before it is a drag.
const REACH = 18, SLIP = 5;
// The side of a map tile in pixels, and the deepest level that most servers have.
const TILE = 256, DEEPEST = 19;

function drawn(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

function stopsIn(element, route) {
  return [...element.querySelectorAll("tr[data-at]")].map((row) => {
    const [x, y] = row.dataset.at.split(",").map(Number);
    return { x, y, row, route };
  });
}

function described({ row, route }, routes) {
  const texts = (selector) => [...row.querySelectorAll(selector)].map((each) => each.textContent);
  if (route === null) return [...texts(".name, .note"), `unserved: ${row.cells[1].textContent}`];
  const goods = [...row.querySelectorAll("[data-does]")].filter((cell) => cell.textContent);
  return [
    ...texts(".name"),
    `${routes[route].querySelector("h3").textContent.trim()}: stop ${row.cells[0].textContent}`,
    `arrives ${texts(".when")}`,
    ...goods.map((cell) => `${cell.dataset.does} ${cell.textContent}`),
    ...texts(".note"),
  ];
}

/** Which part of the drawing is on screen: its centre, and the pixels for each of its units. */
class View {
  constructor(svg) {
    this.svg = svg;
    const { x, y, width, height } = svg.viewBox.baseVal;
    this.whole = [{ x, y }, { x: x + width, y: y + height }];
  }

  fit(points) {
    const { width, height } = this.svg.getBoundingClientRect();
    const span = (key) => points.reduce(
      ([low, high], point) => [Math.min(low, point[key]), Math.max(high, point[key])],
      [Infinity, -Infinity],
    );
    const [[left, right], [top, bottom]] = [span("x"), span("y")];
    [this.x, this.y] = [(left + right) / 2, (top + bottom) / 2];
    const margin = points === this.whole ? 1 : 0.8;
    this.zoom = margin * Math.min(width / (right - left + 500), height / (bottom - top + 500));
  }

  zoomAt(factor, pixel) {
    const zoom = Math.min(Math.max(this.zoom * factor, this.width / 4e5), 20);
    this.x += (pixel.x - this.width / 2) * (1 / this.zoom - 1 / zoom);
    this.y += (pixel.y - this.height / 2) * (1 / this.zoom - 1 / zoom);
    this.zoom = zoom;
  }

  apply() {
    ({ width: this.width, height: this.height } = this.svg.getBoundingClientRect());
    const [across, down] = [this.width / this.zoom, this.height / this.zoom];
    this.svg.setAttribute("viewBox", [this.x - across / 2, this.y - down / 2, across, down].join(" "));
  }

  pixel({ x, y }) {
    return { x: (x - this.x) * this.zoom + this.width / 2, y: (y - this.y) * this.zoom + this.height / 2 };
  }

  holds({ x, y }) {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }
}

class RouteMap {
  constructor(plan, routes) {
    const parts = [".map", ".marks", ".card", ".tools select"].map((name) => plan.querySelector(name));
    [this.svg, this.marks, this.card, this.menu] = parts;
    this.routes = routes;
    this.trails = [...this.svg.querySelectorAll(".trail")];
    const missed = [...plan.querySelectorAll(".unserved")].flatMap((group) => stopsIn(group, null));
    this.stops = [...routes.flatMap(stopsIn), ...missed];
    this.view = new View(this.svg);
    this.listen(plan);
    this.pick(null, true);
  }

  pick(route, fit) {
    this.picked = route;
    this.menu.selectedIndex = route === null ? 0 : route + 1;
    this.svg.classList.toggle("picking", route !== null);
    this.trails.forEach((trail, index) => trail.classList.toggle("picked", index === route));
    if (route !== null) this.svg.querySelector(".missed").before(this.trails[route]);
    this.card.hidden = true;
    // In a large plan, the way from the depot would leave the stops a corner of the map.
    const own = this.stops.length > 300 && this.stops.filter((stop) => stop.route === route);
    if (fit) this.view.fit(route === null ? this.view.whole : own || this.path(route));
    this.draw();
  }

  path(route) {
    return [...this.trails[route].firstElementChild.points];
  }

  draw() {
    this.view.apply();
    if (this.svg.dataset.tiles) this.layTiles();
    const isShown = (stop) => this.picked === null || stop.route === this.picked;
    const inView = this.stops.filter((stop) => isShown(stop) && this.view.holds(this.view.pixel(stop)));
    const isSparse = inView.length <= MOST_LABELS;
    const isDense = this.picked === null ? inView.length > 300 : this.stops.length > 300;
    this.svg.style.cssText = isDense ? "--line: 1px; --dot: 3px" : "";
    const near = isSparse ? inView.map((stop) => stop.route) : [];
    const routes = new Set([this.picked, ...near].filter((route) => route !== null));
    let labels = isSparse ? this.labels(inView, true) : [];
    if (labels.length < 0.85 * inView.length && (isSparse || this.picked !== null)) {
      labels = this.labels(inView.slice(0, 500), false);
    }
    this.marks.replaceChildren(...[...routes].map((route) => this.arrows(route)), ...labels, ...this.scale());
  }

  /** Those in view, at the level whose pixels are nearest to the screen's. */
  layTiles() {
    const { view } = this, [left, top, world] = this.svg.dataset.world.split(" ").map(Number);
    const z = Math.min(Math.max(Math.round(Math.log2((world * view.zoom) / TILE)), 0), DEEPEST);
    const size = world / 2 ** z, ground = this.svg.querySelector(".ground");
    const range = (middle, pixels, start) => {
      const [first, last] = [-1, 1].map((side) => Math.floor((middle + (side * pixels) / view.zoom / 2 - start) / size));
      return Array.from({ length: last - first + 1 }, (_, n) => first + n).filter((n) => n >= 0 && n < 2 ** z);
    };
    const laid = new Map([...ground.children].map((tile) => [tile.getAttribute("href"), tile]));
    ground.replaceChildren(...range(view.x, view.width, left).flatMap((x) => range(view.y, view.height, top).map((y) => {
      const href = this.svg.dataset.tiles.replace(/{([zxy])}/g, (_, key) => ({ z, x, y })[key]);
      return laid.get(href) ?? drawn("image", { href, x: left + x * size, y: top + y * size, width: size, height: size });
    })));
  }

  /** One on each straight line, or one now and then along a road. */
  arrows(route) {
    const points = this.path(route).map((point) => this.view.pixel(point));
    let since = 0;
    const heads = points.slice(1).map((to, index) => {
      const from = points[index], length = Math.hypot(to.x - from.x, to.y - from.y);
      const [x, y] = [(from.x + to.x) / 2, (from.y + to.y) / 2];
      const [dx, dy] = [(6 * (to.x - from.x)) / length, (6 * (to.y - from.y)) / length];
      since += length;
      if ("roads" in this.svg.dataset ? since < 130 || !length : length < 30) return "";
      since = 0;
      return `M${x + dx},${y + dy}l${-2 * dx - dy},${dx - 2 * dy}l${2 * dy},${-2 * dx}z`;
    });
    return drawn("path", { class: "arrows", d: heads.join(""), fill: this.trails[route].getAttribute("stroke") });
  }

  /** Each goes to the first corner of its stop that is free, and is left out if none is. */
  labels(stops, withNames) {
    const taken = stops.map((stop) => this.view.pixel(stop)).map(({ x, y }) => ({ x: x - 4, y: y + 4, width: 8 }));
    const isFree = (box) => this.view.holds(box) && box.x + box.width < this.view.width && !taken.some(
      (other) => Math.abs(box.y - other.y) < 13 && box.x < other.x + other.width && other.x < box.x + box.width,
    );
    return stops.flatMap((stop) => {
      const number = stop.route === null ? "" : stop.row.cells[0].textContent;
      const name = withNames ? [...stop.row.querySelector(".name").textContent].slice(0, 24).join("") : "";
      const text = [number, name].filter(Boolean).join(". ");
      const { x, y } = this.view.pixel(stop), width = 7 * text.length;
      const corners = [4, -7, 16].flatMap((dy) => [[7, dy], [-7 - width, dy]]);
      const box = corners.map(([dx, dy]) => ({ x: x + dx, y: y + dy, width })).find(isFree);
      if (!box) return [];
      taken.push(box);
      const place = box.x < x ? { x: x - 7, "text-anchor": "end" } : { x: box.x };
      return [drawn("text", { ...place, y: box.y }, text)];
    });
  }

  scale() {
    const perPixel = Number(this.svg.dataset.step) / this.view.zoom;
    const power = 10 ** Math.floor(Math.log10(120 * perPixel));
    const length = [5, 2, 1].map((digit) => digit * power).find((each) => each <= 120.001 * perPixel);
    const y = this.view.height - 12, text = `${Number(length.toPrecision(1))} ${this.svg.dataset.unit}`;
    return [
      drawn("path", { class: "bar", d: `M12,${y - 5}v5h${length / perPixel}v-5`, fill: "none", stroke: "#1d2430" }),
      drawn("text", { class: "scale", x: 17, y: y - 6 }, text.trim()),
    ];
  }

  click(pixel) {
    let nearest = null, least = REACH;
    for (const stop of this.stops) {
      const { x, y } = this.view.pixel(stop), away = Math.hypot(x - pixel.x, y - pixel.y);
      if (away < least) [nearest, least] = [stop, away];
    }
    this.pick(nearest && nearest.route, false);
    if (!nearest) return;
    const here = this.stops.filter((stop) => stop.x === nearest.x && stop.y === nearest.y).slice(0, 4);
    this.card.textContent = here.map((stop) => described(stop, this.routes).join("\n")).join("\n\n");
    this.card.hidden = false;
  }

  listen(plan) {
    const { svg, view } = this;
    const pixel = (event) => {
      const { left, top } = svg.getBoundingClientRect();
      return { x: event.clientX - left, y: event.clientY - top };
    };
    let frame = 0, slipped = 0;
    const redraw = () => {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(() => this.draw());
    };
    const fingers = new Map();
    svg.addEventListener("pointerdown", (event) => {
      svg.setPointerCapture(event.pointerId);
      fingers.set(event.pointerId, pixel(event));
      slipped = fingers.size > 1 ? SLIP : 0;
    });
    svg.addEventListener("pointermove", (event) => {
      const from = fingers.get(event.pointerId), to = pixel(event);
      if (!from) return;
      const other = [...fingers.values()].find((finger) => finger !== from);
      const apart = (one, another) => Math.hypot(one.x - another.x, one.y - another.y);
      fingers.set(event.pointerId, to);
      slipped += apart(from, to);
      if (other) view.zoomAt(apart(to, other) / (apart(from, other) || 1), other);
      else [view.x, view.y] = [view.x - (to.x - from.x) / view.zoom, view.y - (to.y - from.y) / view.zoom];
      redraw();
    });
    svg.addEventListener("pointerup", (event) => {
      if (fingers.delete(event.pointerId) && slipped < SLIP) this.click(pixel(event));
    });
    svg.addEventListener("pointercancel", (event) => fingers.delete(event.pointerId));
    svg.addEventListener("wheel", (event) => {
      event.preventDefault();
      view.zoomAt(2 ** (-event.deltaY / (event.deltaMode ? 10 : 300)), pixel(event));
      redraw();
    }, { passive: false });
    for (const button of plan.querySelectorAll("[data-zoom]")) {
      button.addEventListener("click", () => {
        view.zoomAt(Number(button.dataset.zoom), { x: view.width / 2, y: view.height / 2 });
        this.draw();
      });
    }
    plan.querySelector(".fit").addEventListener("click", () => this.pick(this.picked, true));
    this.menu.addEventListener("change", () => {
      this.pick(this.menu.selectedIndex ? this.menu.selectedIndex - 1 : null, true);
    });
    addEventListener("resize", redraw);
    matchMedia("print").addEventListener("change", () => this.pick(this.picked, true));
  }
}

for (const plan of document.querySelectorAll(".plan")) {
  const routes = [...plan.querySelectorAll(".route")];
  const map = plan.querySelector(".map") && new RouteMap(plan, routes);
  routes.forEach((route, index) => {
    route.querySelector(".unfold").addEventListener("click", (event) => {
      event.target.setAttribute("aria-expanded", !route.classList.toggle("folded"));
    });
    route.querySelector(".locate")?.addEventListener("click", () => {
      map.pick(index, true);
      map.svg.scrollIntoView({ block: "center" });
    });
  });
}
