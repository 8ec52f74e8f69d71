// <exhibit-plot> draws a graph of rules/exhibits.py. As a custom element it also wakes after an htmx swap.
// uPlot gives the axes and the selection. It wants one rising x for all series, which a graph does not have,
// so the lines are drawn here.
(() => {
  const FONT = "12px Inter, system-ui, sans-serif";
  const LABEL_ROW_PX = 15;
  const format = new Intl.NumberFormat("en", { maximumSignificantDigits: 7, useGrouping: false }).format;
  const withUnit = (value, axis) => `${format(value)} ${axis.unit}`.trim();
  const warp = (axis, value) => (axis.is_log ? Math.log10(value) : value);
  const unwarp = (axis, place) => (axis.is_log ? 10 ** place : place);

  // uPlot's own start at the edge of the range, and so are not round once it is zoomed.
  const LOG_TICKS = {
    filter: (_, ticks) => ticks,
    splits(_, index, min, max) {
      const ticks = [];
      if (max / min < 10) {
        const step = 10 ** Math.ceil(Math.log10((max - min) / 20));
        for (let count = Math.ceil(min / step); count * step <= max; count++) ticks.push(count * step);
        return ticks.filter((_, place) => ticks.length <= 10 || place % 2 === 0);
      }
      for (let power = Math.floor(Math.log10(min)); 10 ** power <= max; power++) {
        ticks.push(...(max / min < 1e4 ? [1, 2, 5] : [1]).map((digit) => digit * 10 ** power));
      }
      return ticks.filter((tick) => min <= tick && tick <= max);
    },
  };

  // By key: the axis, how its range grows, and how far it moves as a share of itself.
  const MOVES = {
    "+": ["x", 0.5, 0],
    "=": ["x", 0.5, 0],
    "-": ["x", 2, 0],
    ArrowLeft: ["x", 1, -0.25],
    ArrowRight: ["x", 1, 0.25],
    ArrowUp: ["y", 1, 0.25],
    ArrowDown: ["y", 1, -0.25],
  };

  class ExhibitPlot extends HTMLElement {
    connectedCallback() {
      this.graph = JSON.parse(this.dataset.graph);
      this.labelRows = Math.min(this.graph.stretches.length, 3);
      this.frame = this.querySelector(".plot");
      this.watch = new ResizeObserver(() => this.fit());
      this.watch.observe(this.frame);
      this.listening = new AbortController();
      const on = (target, name, listener) => target.addEventListener(name, listener, { signal: this.listening.signal });
      on(document, "themechange", () => this.plot && (this.readColours(), this.plot.redraw(false, true)));
      on(this.frame, "dblclick", () => this.press("0"));
      on(this, "click", (event) => this.press(event.target.dataset.key));
      on(this.frame, "keydown", (event) => {
        if (!event.ctrlKey && !event.metaKey && !event.altKey && this.press(event.key)) event.preventDefault();
      });
    }

    disconnectedCallback() {
      this.listening.abort();
      this.watch.disconnect();
      this.plot?.destroy();
      this.plot = null;
    }

    fit() {
      const size = { width: this.frame.clientWidth, height: this.frame.clientHeight };
      if (!size.width) return; // Inside a closed <details>.
      if (this.plot) return this.plot.setSize(size);
      this.readColours();
      const { x, y } = this.graph;
      const scale = (axis) => ({
        time: false, auto: false, distr: axis.is_log ? 3 : 1, min: axis.low, max: axis.high,
        range: (_, min, max) => (min == null ? [axis.low, axis.high] : [min, max]),
      });
      const ruler = (axis) => {
        const lines = { stroke: () => this.colours.line, width: 1 };
        const values = (_, ticks) => ticks.map((tick) => (tick == null ? "" : format(tick)));
        return { label: axis.heading, font: FONT, labelFont: FONT, labelSize: 22, stroke: () => this.colours["ink-quiet"], grid: lines, ticks: lines, values, ...(axis.is_log && LOG_TICKS) };
      };
      const options = {
        ...size,
        padding: [8 + this.labelRows * LABEL_ROW_PX, null, null, null],
        legend: { show: false },
        cursor: { points: { show: false }, drag: { x: true, y: true, uni: 30, dist: 6 }, bind: { dblclick: () => null } },
        scales: { x: scale(x), y: scale(y) },
        axes: [{ ...ruler(x), size: 32 }, { ...ruler(y), size: (_, texts) => 20 + 7 * Math.max(2, ...(texts ?? []).map((text) => text.length)) }],
        series: [{}, { paths: () => null, points: { show: false } }],
        hooks: { drawClear: [() => this.paint(this.areas)], draw: [() => this.paint(this.lines), () => this.stretchLabels()], setCursor: [() => this.readOut()] },
      };
      this.plot = new uPlot(options, [[x.low, x.high], [y.low, y.high]], this.frame);
    }

    // A canvas understands neither var() nor light-dark(), so each colour is resolved on an element first.
    readColours() {
      const resolved = (name) => ((this.frame.style.color = `var(--${name})`), [name, getComputedStyle(this.frame).color]);
      this.colours = Object.fromEntries(["line", "ink-quiet", "danger", "warning", "success-wash", "warning-wash"].map(resolved));
      this.colours.series = [...this.querySelectorAll(".plot-legend li")].map((entry) => getComputedStyle(entry, "::before").color);
    }

    press(key) {
      if (key === "0") {
        for (const name of ["x", "y"]) this.plot.setScale(name, { min: this.graph[name].low, max: this.graph[name].high });
        return true;
      }
      if (!Object.hasOwn(MOVES, key)) return false;
      const [name, growth, shift] = MOVES[key];
      const axis = this.graph[name];
      const [min, max, low, high] = [this.plot.scales[name].min, this.plot.scales[name].max, axis.low, axis.high].map((value) => warp(axis, value));
      const span = Math.max(Math.min((max - min) * growth, high - low), (high - low) / 1e6);
      const start = Math.min(Math.max((min + max - span) / 2 + shift * span, low), high - span);
      this.plot.setScale(name, { min: unwarp(axis, start), max: unwarp(axis, start + span) });
      return true;
    }

    place(value, name, onCanvas = true) {
      const axis = this.graph[name];
      return this.plot.valToPos(axis.is_log ? Math.max(value, axis.low) : value, name, onCanvas);
    }

    paint(layer) {
      const { ctx, bbox } = this.plot;
      ctx.save();
      ctx.beginPath();
      ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
      ctx.clip();
      layer.call(this, ctx, bbox);
      ctx.restore();
    }

    path(points) {
      const path = new Path2D();
      for (const [x, y] of points) path.lineTo(this.place(x, "x"), this.place(y, "y"));
      return path;
    }

    areas(ctx, box) {
      const { bands, outlines, stretches } = this.graph;
      ctx.fillStyle = this.colours["success-wash"];
      for (const { low, high } of bands) {
        if (low !== null && high !== null) ctx.fillRect(box.left, this.place(high, "y"), box.width, this.place(low, "y") - this.place(high, "y"));
      }
      for (const outline of outlines) ctx.fill(this.path(outline));
      for (const { start, end } of stretches) {
        const left = this.place(start, "x");
        ctx.fillStyle = this.colours["warning-wash"];
        ctx.fillRect(left, box.top, this.place(end ?? start, "x") - left, box.height);
        ctx.fillStyle = this.colours.warning;
        ctx.fillRect(left, box.top, devicePixelRatio, box.height);
      }
    }

    lines(ctx) {
      const { x, series, bands, corridors } = this.graph;
      const px = devicePixelRatio;
      Object.assign(ctx, { lineWidth: 1.5 * px, lineJoin: "round", strokeStyle: this.colours.danger });
      ctx.setLineDash([6 * px, 4 * px]);
      const levels = bands.flatMap(({ low, high }) => [low, high]).filter((level) => level !== null);
      for (const level of levels) ctx.stroke(this.path([[x.low, level], [x.high, level]]));
      for (const side of corridors.flatMap(({ lower, upper }) => [lower, upper])) ctx.stroke(this.path(side));
      ctx.setLineDash([]);
      series.forEach(({ style, points }, index) => {
        ctx.strokeStyle = ctx.fillStyle = this.colours.series[index];
        if (style !== "markers") ctx.stroke(this.path(points));
        for (const [x, y] of style !== "line" || points.length === 1 ? points : []) {
          ctx.beginPath();
          ctx.arc(this.place(x, "x"), this.place(y, "y"), 3 * px, 0, 2 * Math.PI);
          ctx.fill();
        }
      });
    }

    // Above the plot, clear of its lines. From the right, each takes the lowest row that has room, so that no leader
    // runs through a label. Zooming in makes room for those that find none.
    stretchLabels() {
      const [{ ctx, bbox: box }, px] = [this.plot, devicePixelRatio];
      const [free, right] = [Array(this.labelRows).fill(Infinity), box.left + box.width];
      ctx.save();
      Object.assign(ctx, { font: FONT.replace("12", 12 * px), fillStyle: this.colours.warning, textAlign: "left", textBaseline: "top" });
      for (const { label, start, end } of this.graph.stretches.toSorted((a, b) => b.start - a.start)) {
        const at = Math.max(this.place(start, "x"), box.left);
        if (this.place(end ?? start, "x") < box.left || at > right) continue;
        const width = ctx.measureText(label).width + 8 * px;
        const left = Math.min(at, right - width);
        const row = free.findIndex((edge) => left + width <= edge);
        if (row < 0) continue;
        free[row] = left;
        const height = (row + 1) * LABEL_ROW_PX * px;
        if (left === at) ctx.fillRect(at, box.top - height, px, height);
        ctx.fillText(label, left + 4 * px, box.top - height);
      }
      ctx.restore();
    }

    readOut() {
      if (!this.plot) return;
      const { left, top } = this.plot.cursor;
      let nearest = { distance: 40 };
      for (const { name, points } of left < 0 ? [] : this.graph.series) {
        for (const [x, y] of points) {
          const distance = Math.hypot(this.place(x, "x", false) - left, this.place(y, "y", false) - top);
          if (distance < nearest.distance) nearest = { distance, name, x, y };
        }
      }
      const { name, x, y } = nearest;
      this.querySelector(".plot-readout").textContent = name ? `${name}: ${withUnit(x, this.graph.x)}, ${withUnit(y, this.graph.y)}` : "";
    }
  }

  customElements.define("exhibit-plot", ExhibitPlot);
})();
