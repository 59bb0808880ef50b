// Preloaded into the lab and its threads. It notes each outgoing connection, datagram and lookup in BORESIGHT_NETWORK_LOG.
const { appendFileSync } = process.getBuiltinModule('node:fs');
const [dgram, dns, net] = ['dgram', 'dns', 'net'].map((name) => process.getBuiltinModule(`node:${name}`));

const note = (what) => appendFileSync(process.env.BORESIGHT_NETWORK_LOG, `${what}\n`);

function watch(owner, method, isOutgoing = () => true) {
  const original = owner[method];
  owner[method] = function (...args) {
    if (isOutgoing(...args)) note(method);
    return original.apply(this, args);
  };
}

watch(net.Socket.prototype, 'connect');
watch(dgram.Socket.prototype, 'send');
// Listening on an address looks it up too, though only in memory.
for (const owner of [dns, dns.promises]) watch(owner, 'lookup', (host) => !net.isIP(host));
note('watching');
