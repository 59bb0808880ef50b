// Files that OpenCV itself writes, with the pixels that it then projects.
import { rayAt } from '../../core/base/geometry/vector.ts';
import { lensOf } from '../../core/camera/models/camera.ts';
import { convertCameras } from '../../core/io/interchange/convert.ts';
import { readCameras } from '../../core/io/interchange/read.ts';
import { runPython } from './python.ts';

const FOURTEEN = [0.3, 0.05, 0.001, -0.002, 0.002, 0.5, 0.1, 0.004, 0.004, -0.001, -0.003, 0.0008, 0.03, -0.05];
const LENSES = [
  { kind: 'pinhole', skew: 0, D: FOURTEEN.slice(0, 5) },
  { kind: 'pinhole', skew: 0, D: FOURTEEN.slice(0, 12) },
  { kind: 'pinhole', skew: 0, D: FOURTEEN },
  { kind: 'fisheye', skew: 0, D: [0.02, -0.01, 0.003, 0] },
  { kind: 'fisheye', skew: 2.5, D: [0.02, -0.01, 0.003, 0] },
  { kind: 'omnidir', skew: -1.5, D: [-0.05, 0.01, 0.001, 0.002] },
];
const RAYS = Array.from({ length: 20 }, (_, i) => rayAt(0.025 * (i + 1), 2.4 * i));

const PROJECT = `
rays, zero = np.array(given['rays']).reshape(1, -1, 3), np.zeros(3)
def project(kind, K, D, xi):
    if kind == 'fisheye': return cv2.fisheye.projectPoints(rays, zero, zero, K, D, alpha=K[0, 1] / K[0, 0])[0].reshape(-1, 2)
    if kind == 'omnidir': return cv2.omnidir.projectPoints(rays, zero, zero, K, xi, D.reshape(1, 4))[0].reshape(-1, 2)
    return cv2.projectPoints(rays, zero, zero, K, D)[0].reshape(-1, 2)
result = []`;
const WRITE = `${PROJECT}
for lens in given['lenses']:
    K, D = np.array([[900, lens['skew'], 645], [0, 905, 470], [0, 0, 1.]]), np.array(lens['D'], float)
    for extension in ['.yml', '.xml', '.json']:
        file = cv2.FileStorage(extension, cv2.FILE_STORAGE_WRITE | cv2.FILE_STORAGE_MEMORY)
        for key, value in dict(image_width=1280, image_height=960, camera_matrix=K, distortion_coefficients=D).items(): file.write(key, value)
        fisheye = lens['kind'] == 'fisheye'
        if lens['kind'] == 'omnidir': file.write('xi', 0.8)
        else: file.write('fisheye_model', int(fisheye) if cv2.__version__ < '5' else fisheye)
        result.append({'text': file.releaseAndGetString(), 'pixels': project(lens['kind'], K, D, 0.8)})`;
const READ = `${PROJECT}
for text in given['texts']:
    file = cv2.FileStorage(text, cv2.FILE_STORAGE_READ | cv2.FILE_STORAGE_MEMORY)
    node = file.getNode
    result.append(project(node('distortion_model').string(), node('camera_matrix').mat(), node('distortion_coefficients').mat(), node('xi').real()))`;

const worstPx = (pixels, expected) =>
  Math.max(...pixels.map(([u, v], i) => Math.hypot(u - expected[i][0], v - expected[i][1])));

/** For each file: how far our pixels are from OpenCV's, and how far OpenCV's are once we have written it again, beyond the error stated. */
export function missesThroughOpenCv(python) {
  const files = runPython(python, WRITE, { rays: RAYS, lenses: LENSES });
  const sets = files.map(({ text }) => readCameras(Buffer.from(text)));
  const written = sets.map((set, i) => convertCameras(set, i % 2 ? 'opencv' : 'opencv-xml'));
  const again = runPython(python, READ, { rays: RAYS, texts: written.map(({ texts }) => texts[0]) });
  return files.map(({ pixels }, i) => ({
    readPx: worstPx(
      RAYS.map((ray) => lensOf(sets[i].cameras[0]).project(ray)),
      pixels,
    ),
    writtenPx: worstPx(again[i], pixels) - written[i].cameras[0].maxErrorPx,
  }));
}
