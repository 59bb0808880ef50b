import { Hono } from 'hono';
import * as z from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { STAND_LIMITS } from '../../core/simulate/stand.ts';
import { bestDecoder, liveAdvice, videoAdvice } from '../capture/decoders.ts';
import { listCameras } from '../capture/devices.ts';
import { findOpenCv } from '../capture/opencv/addon-location.ts';
import { BenchSource } from '../live/bench-source.ts';
import { sourceSchema, type LiveDesk } from '../live/desk.ts';
import { LIVE_PURPOSES, type LiveReport } from '../live/report.ts';
import { idParam, rgbaFrame, valid, withId } from './http.ts';

const frameQuery = z.object({
  purpose: z.enum(LIVE_PURPOSES),
  width: idParam.positive().optional(),
  shownPx: idParam.positive().optional(),
});
const side = z.int().min(1).max(100_000);
const control = z.number().optional();
const cameraRequest = z.object({
  size: z.tuple([side, side]).optional(),
  exposure: control,
  gain: control,
  focus: control,
  autofocus: z.boolean().optional(),
});
const tilt = z.number().min(-70).max(70);
/** With no grip, the board follows the guidance. */
const benchRequest = z.object({
  grip: z
    .object({ pixel: z.tuple([z.number(), z.number()]), size: z.number().min(0).max(1), turnDeg: tilt, leanDeg: tilt })
    .nullable(),
});

const within = (limit: number) => z.number().min(-limit).max(limit);
const standRequest = z.object({
  panDeg: within(STAND_LIMITS.panDeg),
  tiltDeg: within(STAND_LIMITS.tiltDeg),
  railMm: within(STAND_LIMITS.railMm),
  walkMm: within(STAND_LIMITS.walkMm),
});

function benchOf(desk: LiveDesk, sessionId: number): BenchSource {
  const { source } = desk.runOf(sessionId);
  if (!(source instanceof BenchSource)) throw new InputError('The live source is not the simulated bench.');
  return source;
}

/** One message holds a frame and its corners, so they cannot be drawn apart: a length, the report, then the pixels. */
function packet(report: LiveReport, pixels: Uint8Array): Uint8Array<ArrayBuffer> {
  const [length, json] = [Buffer.alloc(4), Buffer.from(JSON.stringify(report))];
  length.writeUInt32LE(json.length);
  return Buffer.concat([length, json, pixels]);
}

export const liveRoutes = (desk: LiveDesk) =>
  new Hono()
    .get('/cameras', async (c) => {
      const decoder = (await bestDecoder())?.name ?? null;
      const native = decoder === 'opencv';
      return c.json({
        native,
        /** It is there, but does not load. */
        nativeBroken: !native && findOpenCv() !== null,
        cameras: native ? listCameras() : [],
        decoder,
        advice: decoder ? null : { live: liveAdvice(), video: videoAdvice() },
      });
    })
    .put('/:id', withId, valid('json', sourceSchema), async (c) => {
      await desk.start(c.req.valid('param').id, c.req.valid('json'));
      return c.json({});
    })
    .delete('/:id', withId, async (c) => {
      await desk.stop(c.req.valid('param').id);
      return c.json({});
    })
    .post('/:id/frame', withId, valid('query', frameQuery), async (c) => {
      const { purpose, width, shownPx } = c.req.valid('query');
      const given = width ? rgbaFrame(await c.req.arrayBuffer(), width) : null;
      const { report, pixels } = await desk.runOf(c.req.valid('param').id).step(purpose, given, shownPx);
      return c.body(packet(report, pixels), 200, {
        'Content-Type': 'application/octet-stream',
        'Cache-Control': 'no-store',
      });
    })
    .post('/:id/capture', withId, async (c) => {
      await desk.runOf(c.req.valid('param').id).capture();
      return c.json({});
    })
    .post('/:id/skip', withId, (c) => {
      desk.runOf(c.req.valid('param').id).coach.skip();
      return c.json({});
    })
    .put('/:id/camera', withId, valid('json', cameraRequest), (c) => {
      desk.runOf(c.req.valid('param').id).configure(c.req.valid('json'));
      return c.json({});
    })
    .post('/:id/restart', withId, async (c) => {
      await desk.runOf(c.req.valid('param').id).restartSweep();
      return c.json({});
    })
    .put('/:id/stand', withId, valid('json', standRequest), (c) => {
      benchOf(desk, c.req.valid('param').id).standGoal = c.req.valid('json');
      return c.json({});
    })
    .put('/:id/bench', withId, valid('json', benchRequest), (c) => {
      const source = benchOf(desk, c.req.valid('param').id);
      const { grip } = c.req.valid('json');
      if (grip) source.hold(grip);
      else source.follows = true;
      return c.json({});
    });
