import { serveFormulas } from "../functions/serve";

const serve = serveFormulas((reply) => self.postMessage(reply));

// A rejection inside a worker never reaches the page. Reported as an error, it has the worker replaced at once.
self.onmessage = ({ data }) =>
  void serve(data).catch((thrown) =>
    setTimeout(() => {
      throw thrown;
    }),
  );
