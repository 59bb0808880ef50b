import { api, byId } from '../lib/client.ts';

export function certificateUrl(sessionId: number, format: 'pdf' | 'html'): string {
  return api.sessions[':id'].certificate.$url({ ...byId(sessionId), query: { format } }).href;
}
