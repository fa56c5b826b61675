// Draws the report's cortex with a depth buffer, so that it needs no WebGL.
(function () {
  'use strict';
  const model = JSON.parse(document.getElementById('cortex-data').textContent);
  const unpack = (text, Type) => new Type(Uint8Array.from(atob(text), c => c.charCodeAt(0)).buffer);
  const shapes = model.shapes.map(text => unpack(text, Float32Array));
  const triangles = unpack(model.triangles, Int32Array);
  const values = unpack(model.values, Int8Array);
  const greys = unpack(model.greys, Uint8Array);
  const count = greys.length;
  const canvas = document.getElementById('cortex');
  const context = canvas.getContext('2d');
  const {width, height} = canvas;
  const picture = context.createImageData(width, height);
  const depths = new Float32Array(width * height);
  const time = document.getElementById('time');
  const inflated = document.getElementById('inflated');
  const scale = Math.min(width, height) / (2.1 * model.radius);
  let azimuth = 0;
  let elevation = Math.PI / 2;

  // At azimuth 0 and elevation 0 the head is seen from behind, with its right on the right.
  function project(x, y, z) {
    const away = x * Math.sin(azimuth) + y * Math.cos(azimuth);
    return [
      width / 2 + scale * (x * Math.cos(azimuth) - y * Math.sin(azimuth)),
      height / 2 - scale * (z * Math.cos(elevation) + away * Math.sin(elevation)),
      scale * (z * Math.sin(elevation) - away * Math.cos(elevation))];
  }

  function lights(points) {
    const normals = points.map(() => [0, 0, 0]);
    for (let t = 0; t < triangles.length; t += 3) {
      const [a, b, c] = [0, 1, 2].map(k => points[triangles[t + k]]);
      for (let axis = 0; axis < 3; axis++) {
        const i = (axis + 1) % 3;
        const j = (axis + 2) % 3;
        const part = (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
        for (let k = 0; k < 3; k++) normals[triangles[t + k]][axis] += part;
      }
    }
    return normals.map(n => 0.36 + 0.64 * Math.abs(n[2]) / (Math.hypot(...n) || 1));
  }

  function fill(corners, points, lit, column) {
    const [a, b, c] = corners.map(v => points[v]);
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    const bottom = Math.min(height - 1, Math.max(a[1], b[1], c[1]));
    const right = Math.min(width - 1, Math.max(a[0], b[0], c[0]));
    for (let y = Math.max(0, Math.ceil(Math.min(a[1], b[1], c[1]))); area && y <= bottom; y++) {
      for (let x = Math.max(0, Math.ceil(Math.min(a[0], b[0], c[0]))); x <= right; x++) {
        const second = ((x - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (y - a[1])) / area;
        const third = ((b[0] - a[0]) * (y - a[1]) - (x - a[0]) * (b[1] - a[1])) / area;
        const first = 1 - second - third;
        const depth = first * a[2] + second * b[2] + third * c[2];
        const pixel = y * width + x;
        if (first < 0 || second < 0 || third < 0 || depth <= depths[pixel]) continue;
        depths[pixel] = depth;
        const mixed = list => first * list[corners[0]] + second * list[corners[1]] + third * list[corners[2]];
        const colour = model.colours[Math.round(mixed(column)) + 127];
        const ground = mixed(greys) * colour[3] / 255;
        const light = mixed(lit);
        for (let k = 0; k < 3; k++) picture.data[4 * pixel + k] = light * (colour[k] + ground);
      }
    }
  }

  function draw() {
    const shape = shapes[inflated.checked ? 1 : 0];
    const points = Array.from({length: count}, (_, v) => project(shape[3 * v], shape[3 * v + 1], shape[3 * v + 2]));
    const lit = lights(points);
    const column = values.subarray(time.value * count);
    picture.data.fill(255);
    depths.fill(-Infinity);
    for (let t = 0; t < triangles.length; t += 3) {
      fill([triangles[t], triangles[t + 1], triangles[t + 2]], points, lit, column);
    }
    context.putImageData(picture, 0, 0);
    context.font = 'bold 22px sans-serif';
    context.textAlign = 'center';
    for (const [label, side] of [['L', -1], ['R', 1]]) {
      const [x, y, near] = project(side * model.radius, 0, 0);
      if (near > -0.6 * scale * model.radius) context.fillText(label, x, y);
    }
    document.getElementById('when').textContent = model.times[time.value];
  }

  canvas.addEventListener('pointerdown', event => canvas.setPointerCapture(event.pointerId));
  canvas.addEventListener('pointermove', event => {
    if (!event.buttons) return;
    azimuth += event.movementX / 120;
    elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation + event.movementY / 120));
    draw();
  });
  time.addEventListener('input', draw);
  inflated.addEventListener('change', draw);
  draw();
})();
