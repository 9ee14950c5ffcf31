// The review of a recording's nights. A reviewer's changes are a list of corrections, from
// which all else is drawn. The list is saved as a CSV file; nothing leaves the computer.
// Times are in seconds since 1970 UTC.
"use strict";
(() => {
  const MINUTE = 60;
  const LONGEST_NIGHT = 16 * 60 * MINUTE;
  const KEY_STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -15, PageUp: 15 };
  const ACTION_NAMES = {
    set_night: "Set the night",
    drop_night: "Drop the night",
    drop_day: "Drop the day",
    worn: "Worn",
    not_worn: "Not worn",
  };

  const data = JSON.parse(document.getElementById("review-data").textContent);
  const status = document.getElementById("saved");
  let rows = data.rows;
  let unsaved = false;

  const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
  const toMinute = (time) => Math.round(time / MINUTE) * MINUTE;
  const twoDigits = (n) => String(n).padStart(2, "0");

  function offsetAt(time) {
    return (data.offsets.findLast(([from]) => from <= time) ?? data.offsets[0])[1];
  }

  // wallClock gives a time as 2024-05-06T23:00:00 on the wearer's clock, whatever the zone of the browser.
  function wallClock(time) {
    return new Date((time + offsetAt(time)) * 1000).toISOString().slice(0, 19);
  }

  function withOffset(time) {
    const offset = offsetAt(time);
    const minutes = Math.round(Math.abs(offset) / MINUTE);
    const sign = offset < 0 ? "-" : "+";
    return wallClock(time) + sign + twoDigits(Math.floor(minutes / 60)) + ":" + twoDigits(minutes % 60);
  }

  const timeOfDay = (time) => wallClock(toMinute(time)).slice(11, 16);
  const dateAndTime = (time) => (time ? wallClock(toMinute(time)).slice(0, 16).replace("T", " ") : "");

  // newRow makes a correction. A person has one sleep, so only wear and days belong to this recording alone.
  function newRow(action, fields) {
    const own = action !== "set_night" && action !== "drop_night";
    const scope = { site: own ? data.site : "", recordingId: own ? data.recordingId : "" };
    return { action, date: "", start: 0, end: 0, note: "", ...scope, ...fields };
  }

  const findRow = (action, date) => rows.findLast((row) => row.action === action && row.date === date);

  function changed() {
    unsaved = true;
    draw();
  }

  // A Night is one panel, with handles for onset and wake, and two for a stretch to mark.
  class Night {
    constructor(element) {
      this.element = element;
      this.track = element.querySelector(".track");
      this.date = element.dataset.date;
      this.start = Number(element.dataset.from);
      this.end = Number(element.dataset.to);
      this.stretch = { from: this.start + 60 * MINUTE, to: this.start + 180 * MINUTE };
      for (const handle of element.querySelectorAll(".handle")) {
        handle.addEventListener("keydown", (event) => this.onKey(event, handle.dataset.handle));
      }
      this.track.addEventListener("pointerdown", (event) => this.onPress(event));
      for (const button of element.querySelectorAll("[data-mark]")) {
        button.addEventListener("click", () => {
          rows.push(newRow(button.dataset.mark, { start: this.stretch.from, end: this.stretch.to }));
          changed();
        });
      }
      element.querySelector("[data-confirm]")?.addEventListener("click", () => this.move("wake", this.times().wake));
      if ("found" in element.dataset) {
        this.scrollToSleep();
      }
    }

    // scrollToSleep brings the night into view where the screen is narrower than the drawing.
    scrollToSleep() {
      const { onset, wake } = this.times();
      const sheet = this.track.parentElement;
      sheet.scrollLeft = (sheet.scrollWidth * this.percent((onset + wake) / 2)) / 100 - sheet.clientWidth / 2;
    }

    // times gives the place of each handle.
    times() {
      const row = findRow("set_night", this.date);
      const found = this.element.dataset;
      return { onset: row?.start ?? Number(found.onset), wake: row?.end ?? Number(found.wake), ...this.stretch };
    }

    // limits gives the earliest and the latest place of a handle.
    limits(name) {
      const { onset, wake, from, to } = this.times();
      return {
        onset: [Math.max(this.start, wake - LONGEST_NIGHT), Math.min(wake - MINUTE, this.end)],
        wake: [onset + MINUTE, Math.min(Math.max(this.end, wake), onset + LONGEST_NIGHT)],
        from: [this.start, to - MINUTE],
        to: [from + MINUTE, this.end],
      }[name];
    }

    move(name, time) {
      const times = { ...this.times(), [name]: clamp(time, ...this.limits(name)) };
      if (name in this.stretch) {
        this.stretch[name] = times[name];
        this.draw();
        return;
      }
      if (!findRow("set_night", this.date)) {
        rows.push(newRow("set_night", { date: this.date }));
      }
      Object.assign(findRow("set_night", this.date), { start: times.onset, end: times.wake });
      changed();
    }

    onKey(event, name) {
      const [earliest, latest] = this.limits(name);
      const stepped = toMinute(this.times()[name]) + KEY_STEPS[event.key] * MINUTE;
      const time = { Home: earliest, End: latest }[event.key] ?? stepped;
      if (!Number.isNaN(time) && !event.altKey && !event.ctrlKey && !event.metaKey) {
        event.preventDefault();
        this.move(name, time);
      }
    }

    timeAt(event) {
      const box = this.track.getBoundingClientRect();
      const share = clamp((event.clientX - box.left) / box.width, 0, 1);
      return toMinute(this.start + share * (this.end - this.start));
    }

    // onPress starts a drag: of a handle, or else across the drawing to choose a stretch.
    onPress(press) {
      if (press.button !== 0) {
        return;
      }
      const name = press.target.closest(".handle")?.dataset.handle;
      const pressed = this.timeAt(press);
      const grip = name ? toMinute(this.times()[name]) - pressed : 0;
      const drag = new AbortController();
      let moved = false;
      const follow = (event) => {
        const time = this.timeAt(event);
        moved ||= time !== pressed;
        if (moved && name) {
          this.move(name, time + grip);
        } else if (time !== pressed) {
          this.stretch = { from: Math.min(pressed, time), to: Math.max(pressed, time) };
          this.draw();
        }
      };
      window.addEventListener("pointermove", follow, { signal: drag.signal });
      window.addEventListener("pointerup", () => drag.abort(), { signal: drag.signal });
      window.addEventListener("pointercancel", () => drag.abort(), { signal: drag.signal });
    }

    percent(time) {
      return (100 * (clamp(time, this.start, this.end) - this.start)) / (this.end - this.start);
    }

    cover(element, from, to) {
      if (element) {
        element.style.left = this.percent(from) + "%";
        element.style.width = this.percent(to) - this.percent(from) + "%";
      }
      return element;
    }

    draw() {
      const times = this.times();
      for (const handle of this.element.querySelectorAll(".handle")) {
        const time = times[handle.dataset.handle];
        const [earliest, latest] = this.limits(handle.dataset.handle);
        handle.style.left = this.percent(time) + "%";
        handle.firstElementChild.textContent = timeOfDay(time);
        handle.setAttribute("aria-valuemin", Math.min(earliest, time));
        handle.setAttribute("aria-valuemax", Math.max(latest, time));
        handle.setAttribute("aria-valuenow", time);
        handle.setAttribute("aria-valuetext", dateAndTime(time));
      }
      this.cover(this.element.querySelector(".period"), times.onset, times.wake);
      this.cover(this.element.querySelector(".choice"), times.from, times.to);
      const marks = rows.filter((row) => row.action.endsWith("worn") && row.start < this.end && row.end > this.start);
      this.element.querySelector(".marks").replaceChildren(
        ...marks.map((row) => this.cover(make("div", { className: row.action }), row.start, row.end)),
      );
      this.element.classList.toggle("changed", Boolean(findRow("set_night", this.date)));
      this.element.classList.toggle("dropped", Boolean(findRow("drop_night", this.date)));
    }
  }

  function make(tag, properties, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  function tableRow(row) {
    const name = ACTION_NAMES[row.action] + " " + (row.date || dateAndTime(row.start));
    const note = make("input", { type: "text", value: row.note, ariaLabel: "Note on: " + name });
    note.addEventListener("input", () => {
      row.note = note.value;
      unsaved = true;
      drawStatus();
    });
    const remove = make("button", { type: "button", ariaLabel: "Remove: " + name }, "Remove");
    remove.addEventListener("click", () => {
      rows = rows.filter((other) => other !== row);
      changed();
      document.getElementById("save").focus();
    });
    const cells = [ACTION_NAMES[row.action], row.date, dateAndTime(row.start), dateAndTime(row.end), note, remove];
    return make("tr", {}, ...cells.map((content) => make("td", {}, content)));
  }

  function drawStatus() {
    const noun = rows.length === 1 ? " correction" : " corrections";
    status.textContent = rows.length + noun + (unsaved ? ", not saved" : "");
  }

  function draw() {
    nights.forEach((night) => night.draw());
    for (const box of dropBoxes) {
      box.checked = Boolean(findRow(box.dataset.action, box.dataset.date));
    }
    document.querySelector("#corrections tbody").replaceChildren(...rows.map(tableRow));
    drawStatus();
  }

  // asText puts an apostrophe before what a spreadsheet would take for a formula. The program takes it off again.
  const asText = (text) => (/^'*[=+\-@]/.test(text) ? "'" + text : text);
  const quoted = (text) => (/^#|[",;\s]/.test(text) ? '"' + text.replaceAll('"', '""') + '"' : text);

  function asCSV() {
    const lines = [["participant_id", "visit", "site", "recording_id", "action", "date", "start", "end", "note"]];
    for (const row of rows) {
      const times = [row.start, row.end].map((time) => (time ? withOffset(time) : ""));
      const wear = [data.participantId, data.visit, row.site, row.recordingId];
      lines.push([...wear, row.action, row.date, ...times, asText(row.note.trim())]);
    }
    return lines.map((line) => line.map(quoted).join(",") + "\r\n").join("");
  }

  function save() {
    const address = URL.createObjectURL(new Blob([asCSV()], { type: "text/csv;charset=utf-8" }));
    make("a", { href: address, download: data.fileName }).click();
    unsaved = false;
    status.textContent = "Saved as " + data.fileName;
  }

  const nights = [...document.querySelectorAll(".night")].map((element) => new Night(element));
  const dropBoxes = document.querySelectorAll("input[data-action]");
  for (const box of dropBoxes) {
    box.addEventListener("change", () => {
      const { action, date } = box.dataset;
      rows = rows.filter((row) => row.action !== action || row.date !== date);
      if (box.checked) {
        rows.push(newRow(action, { date }));
      }
      changed();
    });
  }
  document.getElementById("save").addEventListener("click", save);
  window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  draw();
})();
