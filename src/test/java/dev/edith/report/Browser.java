package dev.edith.report;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.edith.testing.Tools;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;

/** A tab of headless Chromium, 400 px wide, driven through the DevTools protocol. */
final class Browser implements WebSocket.Listener {
  private static final String FLAGS =
      "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
          + " --disable-component-update --disable-sync --remote-debugging-port=0";
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int PATIENCE = 120;

  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final StringBuilder partial = new StringBuilder();
  private final Process process;
  private final WebSocket socket;
  private String session;
  private int calls;

  /** The script runs first in every page. */
  Browser(Path profile, String script) throws Exception {
    var command = new ArrayList<>(List.of(Tools.need("chromium").toString()));
    command.addAll(List.of(FLAGS.split(" ")));
    command.add("--user-data-dir=" + profile);
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    Path port = profile.resolve("DevToolsActivePort");
    while (!Files.exists(port) || Files.readAllLines(port).size() < 2) {
      assertThat(process.waitFor(50, MILLISECONDS)).as("Chromium has exited").isFalse();
    }
    URI address = URI.create("ws://127.0.0.1:" + String.join("", Files.readAllLines(port)));
    socket = HttpClient.newHttpClient().newWebSocketBuilder().buildAsync(address, this).join();
    JsonNode tab = call("Target.createTarget", Map.of("url", "about:blank")).get("targetId");
    call(
        "Browser.grantPermissions",
        Map.of("permissions", List.of("clipboardReadWrite", "clipboardSanitizedWrite")));
    session =
        call("Target.attachToTarget", Map.of("targetId", tab, "flatten", true))
            .get("sessionId")
            .asText();
    call("Page.enable", Map.of());
    call("Page.addScriptToEvaluateOnNewDocument", Map.of("source", script));
    call("Emulation.setFocusEmulationEnabled", Map.of("enabled", true));
    call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 400, "height", 800, "deviceScaleFactor", 1, "mobile", false));
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      messages.add(partial.toString());
      partial.setLength(0);
    }
    from.request(1);
    return null;
  }

  void open(Path page, boolean dark) throws Exception {
    var scheme = Map.of("name", "prefers-color-scheme", "value", dark ? "dark" : "light");
    call("Emulation.setEmulatedMedia", Map.of("features", List.of(scheme)));
    load("Page.navigate", Map.of("url", page.toUri().toString()));
  }

  void reload() throws Exception {
    load("Page.reload", Map.of());
  }

  /** The value of an expression, once the page has been drawn. */
  JsonNode ask(String expression) throws Exception {
    String code = "probe.settle().then(() => " + expression + ")";
    JsonNode answer =
        call(
            "Runtime.evaluate",
            Map.of("expression", code, "awaitPromise", true, "returnByValue", true));
    assertThat(answer.get("exceptionDetails")).isNull();
    return answer.at("/result/value");
  }

  /** Moves the first such element into view, and clicks it with the mouse. */
  void click(String selector) throws Exception {
    JsonNode at = ask("probe.aim(" + JSON.writeValueAsString(selector) + ")");
    for (String type : List.of("mousePressed", "mouseReleased")) {
      call(
          "Input.dispatchMouseEvent",
          Map.of("type", type, "x", at.get(0), "y", at.get(1), "button", "left", "clickCount", 1));
    }
  }

  void type(String text) throws Exception {
    for (String key : text.split("")) {
      press(key, key, 0);
    }
  }

  void press(String key, String text, int code) throws Exception {
    for (String type : List.of("keyDown", "keyUp")) {
      call(
          "Input.dispatchKeyEvent",
          Map.of("type", type, "key", key, "text", text, "windowsVirtualKeyCode", code));
    }
  }

  void quit() throws Exception {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroy();
    process.waitFor();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  private void load(String method, Map<String, ?> parameters) throws Exception {
    send(method, parameters);
    while (!next().path("method").asText().equals("Page.loadEventFired")) {
      // Other messages are of no interest.
    }
  }

  private JsonNode call(String method, Map<String, ?> parameters) throws Exception {
    send(method, parameters);
    JsonNode message = next();
    while (message.path("id").asInt() != calls) {
      message = next();
    }
    assertThat(message.get("error")).as(method).isNull();
    return message.get("result");
  }

  private void send(String method, Map<String, ?> parameters) {
    var message = JSON.createObjectNode().put("id", ++calls).put("method", method);
    message.set("params", JSON.valueToTree(parameters));
    socket
        .sendText((session == null ? message : message.put("sessionId", session)).toString(), true)
        .join();
  }

  private JsonNode next() throws Exception {
    String message = messages.poll(PATIENCE, SECONDS);
    assertThat(message).as("Chromium's answer").isNotNull();
    return JSON.readTree(message);
  }
}
