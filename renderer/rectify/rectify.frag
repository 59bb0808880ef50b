#version 300 es
// Mirrors surfaceRay and remap in core/rectify. The lens is a table, so no camera model is written twice.
precision highp float;

uniform sampler2D source;
uniform highp sampler2D lensTable;
uniform float tableReachRad;
uniform vec2 outputSize;
uniform int projection;
uniform float surfaceStep;
uniform float middleY;
uniform mat3 cameraFromView;
out vec4 color;

// Zero where the surface has no ray. The projections are numbered as in PROJECTIONS.
vec3 surfaceRay(vec2 p) {
  if (projection == 0) return vec3(p, 1.0);
  if (projection == 1) return vec3(sin(p.x), p.y, cos(p.x));
  if (projection == 2) return abs(p.y) < 1.5707963 ? vec3(sin(p.x), tan(p.y), cos(p.x)) : vec3(0.0);
  float column = floor(p.x + 2.0), row = floor(p.y + 0.5);
  float s = 2.0 * (p.x + 1.5 - column), t = 2.0 * (p.y - row);
  if (row != 0.0) return column == 1.0 ? vec3(s, row, -row * t) : vec3(0.0);
  float sine = column == 0.0 ? -1.0 : float(column == 2.0);
  float cosine = column == 3.0 ? -1.0 : float(column == 1.0);
  return vec3(cosine * s + sine, t, cosine - sine * s);
}

// The pixel, and 1 where the lens sees the ray. Filtering floats is optional in WebGL, so it is done here.
vec3 project(vec3 ray) {
  float lateral = max(length(ray.xy), 1e-12);
  vec2 place = ray.xy / lateral * atan(lateral, ray.z) / tableReachRad;
  if (length(place) >= 1.0 || (ray.z <= 0.0 && lateral < 1e-6)) return vec3(0.0);
  vec2 at = (place + 1.0) / 2.0 * vec2(textureSize(lensTable, 0) - 1);
  ivec2 cell = ivec2(at);
  vec2 share = at - vec2(cell);
  vec4 top = mix(texelFetch(lensTable, cell, 0), texelFetch(lensTable, cell + ivec2(1, 0), 0), share.x);
  vec4 bottom = mix(texelFetch(lensTable, cell + ivec2(0, 1), 0), texelFetch(lensTable, cell + ivec2(1, 1), 0), share.x);
  return mix(top, bottom, share.y).xyz;
}

void main() {
  vec2 fromMiddle = (gl_FragCoord.xy - outputSize / 2.0) * vec2(1.0, -1.0);
  vec3 found = project(cameraFromView * surfaceRay(fromMiddle * surfaceStep + vec2(0.0, middleY)));
  vec2 place = (found.xy + 0.5) / vec2(textureSize(source, 0));
  bool inside = found.z > 0.9999 && place == clamp(place, 0.0, 1.0);
  color = vec4(inside ? textureLod(source, place, 0.0).rgb : vec3(0.0), 1.0);
}
