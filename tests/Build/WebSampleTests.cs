using System.Net;

namespace Plastic.Build.Tests;

public class WebSampleTests
{
    [Fact]
    public async Task Both_workers_act_on_each_request_with_its_own_services()
    {
        using var server = new Command(
            Paths.Dotnet,
            Path.GetDirectoryName(Paths.WebSample),
            [Paths.WebSample, "--urls", "http://127.0.0.1:0"]
        );
        var address = new Uri(server.WaitFor("Now listening on:").Split(' ')[^1]);
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = address };

        Assert.Equal(
            """{"product":"tea","price":7.0,"journal":["PriceAsync(tea)","attempt 1 timed out","PriceAsync(tea)"]}""",
            await client.GetStringAsync("/quote/tea")
        );
        Assert.Equal(
            """{"product":"tea","price":7.0,"journal":["PriceAsync(tea)"]}""",
            await client.GetStringAsync("/quote/tea")
        );
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("/quote/gravel")).StatusCode);
    }
}
