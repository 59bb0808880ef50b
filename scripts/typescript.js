// Lets later imports be TypeScript. Node does that itself from 22.18; before that, it takes a loader.
import { register } from 'node:module';

if (!process.features.typescript) register('./typescript-loader.js', import.meta.url);
