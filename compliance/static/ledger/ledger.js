// Draws the charts, explains terms, offers hourly fields as a grid, and reloads a page whose work is under way.
(() => {
  const COLOURS = { blue: "#3b82f6", teal: "#14b8a6", grey: "#9ca3af", red: "#ef4444", amber: "#f59e0b", violet: "#8b5cf6" };
  const root = document.documentElement.classList;
  if (root.contains("plain")) root.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);
  const themed = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

  function dataset(series, index) {
    const colour = COLOURS[series.colour] || themed("--ink");
    const data = series.values.map((value) => (value === null ? null : Number(value)));
    const shared = { label: series.label, data, backgroundColor: colour, borderColor: colour };
    if (series.at) {
      const points = data.map((y, place) => ({ x: Number(series.at[place]), y }));
      const point = series.mark === "point";
      return { ...shared, data: points, type: "scatter", showLine: !point, pointRadius: point ? 6 : 0, order: point ? 0 : 1, borderWidth: 2, borderDash: series.mark === "dashes" ? [6, 4] : [] };
    }
    if (!series.mark) return { ...shared, type: "bar", stack: "bars", order: 1, maxBarThickness: 56 };
    const borderDash = series.mark === "dashes" ? [6, 4] : [];
    const pointRadius = data.filter((value) => value !== null).length === 1 ? 4 : 0;
    return { ...shared, type: "line", stack: `line${index}`, stepped: "middle", borderWidth: 2, pointRadius, borderDash };
  }

  function draw(holder) {
    const chart = JSON.parse(holder.querySelector("script").textContent);
    const canvas = holder.querySelector("canvas");
    const color = themed("--quiet");
    const numeric = !chart.labels.length;
    const axis = (text) => ({ stacked: !numeric, title: { display: true, text, color }, ticks: { color, maxRotation: 0, autoSkipPadding: 10 }, grid: { color: themed("--rule") } });
    Chart.getChart(canvas)?.destroy();
    new Chart(canvas, {
      data: { labels: chart.labels, datasets: chart.series.map(dataset) },
      options: {
        animation: false,
        locale: "en-US",
        maintainAspectRatio: false,
        interaction: { mode: numeric ? "nearest" : "index", intersect: false },
        plugins: { legend: { labels: { color, boxWidth: 14 } } },
        scales: { x: { ...axis(chart.x_axis), grid: { display: false }, ...(numeric && { type: "linear" }) }, y: { ...axis(chart.y_axis), beginAtZero: true, grace: "5%" } },
      },
    });
  }

  // A New York day has 23, 24 or 25 hours.
  function hoursOf(day) {
    const zone = { timeZone: "America/New_York" };
    const noon = Date.parse(`${day}T12:00Z`);
    if (Number.isNaN(noon)) return [];
    return Array.from({ length: 30 }, (_, hour) => new Date(noon + (hour - 10) * 3600e3))
      .filter((moment) => moment.toLocaleDateString("en-CA", zone) === day)
      .map((moment) => moment.toLocaleTimeString("en-GB", { ...zone, hour: "2-digit", minute: "2-digit" }));
  }

  function offerGrid(field) {
    const details = document.createElement("details");
    details.innerHTML = '<summary>Edit hour by hour</summary><div class="hour-grid"></div>';
    const grid = details.lastChild;
    const fill = () => {
      const values = field.value.split(";");
      grid.replaceChildren(...hoursOf(field.form.elements.day.value).map((hour, index) => {
        const label = Object.assign(document.createElement("label"), { textContent: hour });
        const value = (values.length > 1 ? values[index] ?? "" : values[0]).trim();
        label.append(Object.assign(document.createElement("input"), { value, inputMode: "decimal" }));
        return label;
      }));
      if (!grid.children.length) grid.textContent = "Choose the day first.";
    };
    grid.addEventListener("input", () => {
      field.value = [...grid.querySelectorAll("input")].map((input) => input.value).join(";");
    });
    details.addEventListener("toggle", fill);
    field.addEventListener("input", fill);
    field.form.elements.day.addEventListener("change", fill);
    field.parentElement.append(details);
  }

  // The first use of each term in a card shows its meaning on hover.
  function explain(term) {
    const pattern = new RegExp(`\\b${term.textContent}s?\\b(?!-| Ledger)`);
    for (const card of document.querySelectorAll(".ledger .card")) {
      const texts = document.createTreeWalker(card, NodeFilter.SHOW_TEXT);
      while (texts.nextNode()) {
        const found = pattern.exec(texts.currentNode.data);
        if (!found || !texts.currentNode.parentElement.matches("p, td, th, dt, dd, strong, span, h2")) continue;
        const range = new Range();
        range.setStart(texts.currentNode, found.index);
        range.setEnd(texts.currentNode, found.index + found[0].length);
        range.surroundContents(Object.assign(document.createElement("abbr"), { title: term.nextSibling.textContent }));
        break;
      }
    }
  }

  // The admin theme has no landmarks, and opens its filters and menus with links that take no focus.
  function mendTheme() {
    const main = document.getElementById("main");
    if (!main) return;
    main.setAttribute("role", "main");
    main.querySelectorAll("header").forEach((each) => each.setAttribute("role", "presentation"));
    const menu = main.previousElementSibling;
    menu.setAttribute("role", "complementary");
    menu.setAttribute("aria-label", "Menu");
    main.tabIndex = -1;
    menu.prepend(Object.assign(document.createElement("a"), { href: "#main", className: "skip", textContent: "Skip to the page" }));
    document.querySelectorAll(".simplebar-content-wrapper").forEach((each) => {
      each.setAttribute("role", "group");
    });
    document.querySelectorAll("a[x-on\\:click]:not([href]), div.cursor-pointer[x-on\\:click]").forEach((each) => {
      each.setAttribute("role", "button");
      each.tabIndex = 0;
      each.addEventListener("keydown", (event) => event.key === "Enter" && each.click());
    });
  }

  addEventListener("load", () => {
    mendTheme();
    document.querySelectorAll(".terms dt").forEach(explain);
    // A table that scrolls sideways must be reachable by keyboard.
    document.querySelectorAll(".scroll").forEach((each) => { if (each.scrollWidth > each.clientWidth) each.tabIndex = 0; });
    const drawAll = () => document.querySelectorAll(".ledger .plot").forEach(draw);
    drawAll();
    new MutationObserver(drawAll).observe(document.documentElement, { attributeFilter: ["class"] });
    document.querySelectorAll("[data-hourly]").forEach(offerGrid);
    if (document.querySelector("[data-reload]")) setTimeout(() => location.reload(), 1000);
  });
})();
