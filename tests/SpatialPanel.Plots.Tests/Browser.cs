using System.Diagnostics;
using System.Text.Json.Nodes;

namespace SpatialPanel.Plots.Tests;

/// <summary>Headless Chromium, driven over the DevTools protocol on a pair of pipes, so that no port is opened.</summary>
internal sealed class Browser : IDisposable
{
    private static readonly string[] Flags =
        ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync", "--remote-debugging-pipe"];

    private readonly TemporaryFolder profile = new();
    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(4));
    private readonly Process process;
    private readonly string session;
    private int calls;

    private Browser(string program)
    {
        // Chromium reads commands from descriptor 3 and answers on 4. It does not start as root with its sandbox.
        string[] arguments = ["-c", "exec \"$@\" 3<&0 4>&1 </dev/null >/dev/null 2>&1", "sh", program, .. Flags, .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[], $"--user-data-dir={profile.Path}", "about:blank"];
        process = Process.Start(new ProcessStartInfo("sh", arguments) { RedirectStandardInput = true, RedirectStandardOutput = true });
        patience.Token.Register(() => process.Kill(entireProcessTree: true));
        string target = (string)Call("Target.createTarget", new { url = "about:blank" })["targetId"];
        session = (string)Call("Target.attachToTarget", new { targetId = target, flatten = true })["sessionId"];
        Array.ForEach(["Page.enable", "Network.enable", "Log.enable"], method => Call(method, new { }));
    }

    /// <summary>Everything that the browser has announced so far.</summary>
    public List<JsonNode> Events { get; } = [];

    /// <summary>Use it in a [SkippableFact]: the test is skipped without a browser.</summary>
    public static Browser Start()
    {
        string program = Environment.GetEnvironmentVariable("CHROMIUM") ?? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { "chromium", "chromium-browser", "google-chrome" }.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Skip.If(program is null || OperatingSystem.IsWindows(), "This test needs a POSIX shell and Chromium, on PATH or named by the variable CHROMIUM.");
        return new Browser(program);
    }

    public void Open(string file, int width)
    {
        Call("Emulation.setDeviceMetricsOverride", new { width, height = 800, deviceScaleFactor = 1, mobile = false });
        int seen = Events.Count;
        Call("Page.navigate", new { url = new Uri(file).AbsoluteUri });
        while (!Events.Skip(seen).Any(message => (string)message["method"] == "Page.loadEventFired"))
        {
            Events.Add(Read());
        }
    }

    public JsonNode Evaluate(string expression) => Call("Runtime.evaluate", new { expression, returnByValue = true })["result"]["value"];

    public void Dispose()
    {
        // The browser leaves when its pipe closes.
        process.StandardInput.Close();
        process.WaitForExit();
        patience.Dispose();
        process.Dispose();
        profile.Dispose();
    }

    private JsonNode Call(string method, object parameters)
    {
        var command = new JsonObject { ["id"] = ++calls, ["method"] = method, ["params"] = System.Text.Json.JsonSerializer.SerializeToNode(parameters) };
        if (session is not null)
        {
            command["sessionId"] = session;
        }

        process.StandardInput.Write(command.ToJsonString() + '\0');
        JsonNode message;
        while ((int?)(message = Read())["id"] != calls)
        {
            Events.Add(message);
        }

        return message["result"] ?? throw new InvalidOperationException($"{method}: {message}");
    }

    private JsonNode Read()
    {
        var text = new System.Text.StringBuilder();
        for (int letter; (letter = process.StandardOutput.Read()) != 0;)
        {
            text.Append(letter > 0 ? (char)letter : throw new InvalidOperationException("The browser ended, or took too long."));
        }

        return JsonNode.Parse(text.ToString());
    }
}
