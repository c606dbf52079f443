using Plastic.Extensibility;

namespace Plastic.Tests.Assemblies;

public class CacheTests
{
    private readonly string _cache = Path.Combine(Fixture.NewFolder(), "cache");
    private readonly string _path = Fixture.Compile("public class Subject { int _n = 1; public int Value() => _n; }");

    [Fact]
    public void A_hit_weaves_nothing_and_binds_the_new_objects()
    {
        Assert.Equal(12, Run(10));
        var entry = Assert.Single(Directory.GetFiles(_cache));
        File.SetLastWriteTimeUtc(entry, DateTime.UnixEpoch);

        Assert.Equal(22, Run(20));
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(Assert.Single(Directory.GetFiles(_cache))));
    }

    [Fact]
    public void The_entries_that_have_gone_unused_for_longest_are_deleted()
    {
        Run(0);
        var used = Assert.Single(Directory.GetFiles(_cache));
        var others = Enumerable.Range(0, 100).Select(i => Path.Combine(_cache, $"{i:X64}.plastic")).ToList();
        var notes = Path.Combine(_cache, "notes.plastic");
        foreach (var (age, file) in others.Append(used).Append(notes).Index())
        {
            File.AppendAllText(file, "");
            File.SetLastAccessTimeUtc(file, DateTime.UtcNow.AddHours(-1 - age));
        }

        Run(0);
        Run(0, "$_ += 2;");

        Assert.Equal(others[^2..], others.Append(used).Append(notes).Where(file => !File.Exists(file)));
    }

    [Fact]
    public void A_change_to_a_body_the_input_or_the_options_is_a_miss()
    {
        Assert.Equal([2, 3], [Run(0), Run(0, "$_ += 2;")]);
        Run(0, options: TransformationOptions.FieldWriteBehind);
        Fixture.Compile(
            "public class Subject { int _n = 5; public int Value() => _n; }",
            folder: Path.GetDirectoryName(_path)
        );

        Assert.Equal((6, 4), (Run(0), Directory.GetFiles(_cache).Length));
    }

    [Theory]
    [InlineData("truncated")]
    [InlineData("flipped")]
    [InlineData("swapped")]
    public void A_damaged_or_stale_entry_is_rebuilt(string damage)
    {
        Run(0);
        var entry = Directory.GetFiles(_cache)[0];
        var good = File.ReadAllBytes(entry);
        Run(0, "$_ = 99;");
        File.WriteAllBytes(
            entry,
            damage switch
            {
                "truncated" => good[..20],
                "flipped" => [.. good[..900], (byte)~good[900], .. good[901..]],
                _ => File.ReadAllBytes(Directory.GetFiles(_cache).Single(other => other != entry)),
            }
        );

        Assert.Equal(2, Run(0));
        Assert.Equal(good, File.ReadAllBytes(entry));
    }

    [Fact]
    public void Writers_at_the_same_time_leave_one_whole_entry()
    {
        Parallel.For(0, 6, i => Assert.Equal(2 + i, Run(i)));

        Assert.Single(Directory.GetFiles(_cache));
    }

    [Fact]
    public void A_folder_that_cannot_be_written_is_a_warning()
    {
        File.WriteAllText(_cache, "a file in the way");

        var manager = Builder(0, "$_++;").Verified();

        Assert.Equal(("PLA102", 2), (Assert.Single(manager.Warnings).Code, (int)manager.New("Subject").Value()));
    }

    [Fact]
    public void A_compiler_that_gives_nothing_is_reported_and_nothing_is_cached()
    {
        var builder = PlasticManager
            .CreateBuilder()
            .AddAssembly(_path)
            .UseCache(_cache)
            .For("Subject", subject =>
                subject
                    .Method("Value")
                    .AddSource(
                        new SourceBody(
                            Moq.Mock.Of<ISourceCompiler>(compiler => compiler.Version == "1"),
                            SourceRole.After,
                            "text"
                        )
                    )
            );

        Assert.Contains(
            "neither an assembly nor an error",
            Assert.Throws<TransformationException>(builder.Create).Message
        );
        Assert.False(Directory.Exists(_cache));
    }

    private PlasticManagerBuilder Builder(int added, string body) =>
        PlasticManager
            .CreateBuilder()
            .AddAssembly(_path)
            .UseCache(_cache)
            .Old("Old", "Subject", old => old.ExtendMethod(Woven.Signature("public int Value()"), body))
            .For("Subject", subject =>
                subject
                    .Method("Value")
                    .AddAdvice(call => call.SetReturnValue(call.Proceed().GetReturnValue<int>() + added))
            );

    private int Run(int added, string body = "$_++;", TransformationOptions options = 0) =>
        Builder(added, body).Enable(options).Verified().New("Subject").Value();
}
