// Only under `trunk serve`: reloads the page when Trunk has rebuilt it.

const address = new URL("/.well-known/trunk/ws", location.href);
address.protocol = address.protocol.replace("http", "ws");
new WebSocket(address).onmessage = ({ data }: MessageEvent<string>) => {
  if ((JSON.parse(data) as { type: string }).type === "reload") location.reload();
};

export {};
