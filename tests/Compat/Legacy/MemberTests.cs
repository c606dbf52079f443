using Moq;
using Plastic.Abstractions;
using Plastic.Bridge;
using Plastic.LegacyApi;

namespace Plastic.Compat.Legacy;

public class MemberTests
{
    private const string Source = """
        [Mark("class")] public class Base { public virtual string Name() => "base"; public int Fixed() => 1; }
        public class Subject : Base
        {
            [Mark("a")] int _a = 1; [Mark] string _b; [Mark] protected bool Shown; static int s_all; readonly int _kept = 2; int Size { get; } = 4;
            [Mark("add")] public int Add([Mark("x")] int x, int y) => x + y;
            public int Add(int x) => x;
            public T Echo<T>(T value) => value; public string Echo<T, U>(T value) => "two";
            public static void Reset() { }
            public override string Name() => "subject" + _a + Size;
            public void Set(int value) => _a = value;
            [Throws(typeof(FormatException))] int Parse(string s) => int.Parse(s);
        }
        """;

    private static readonly TransformMethodSignature Name = Woven.Signature("public string Name()");

    [Fact]
    public void Field_queries_list_what_the_table_says() => Woven.Legacy(Source, old =>
        {
            var added = old.CreateField(Modifiers.Private, "boolean", "added");
            old.ClaimField("_a", "tag");
            old.RemoveField("_kept");
            old.MakeReadOnly("_kept");

            Assert.Equal(["Size", "_b"], old.FindFields((_, _) => true));
            Assert.Equal(["_b"], old.FindFieldsOfType("java.lang.String"));
            Assert.Empty(old.FindFieldsOfType("No.Such"));
            Assert.Equal(["_b"], old.FindFieldsWithAnnotation<MarkAttribute>());
            Assert.Equal(["Shown", "Size", "_b"], old.FindUnclaimedFields());
            Assert.Equal(["Shown"], old.MatchFields(field => field.Type == "bool").Select(field => field.Name));
            Assert.Equal(["_a", "_b"], old.MatchFieldsWithAnnotation<MarkAttribute>().Select(field => field.Name));
            Assert.Equal(["Shown", "Size", "_b", "s_all"], old.MatchUnclaimedFields().Select(field => field.Name));
            Assert.Equal(
                ("bool", Modifiers.Private | Modifiers.Static, "a"),
                (
                    old.GetFieldType(added.Name),
                    old.GetFieldModifiers("s_all"),
                    old.GetFieldAnnotation<MarkAttribute>("_a").Text
                )
            );
            Assert.Equal(
                [true, true, false, false, false],
                Array.ConvertAll(["_a", "added", "Shown", "s_all", "none"], old.IsField)
            );
            Assert.StartsWith(
                "Subject has no field 'none'",
                Assert.Throws<ArgumentException>(() => old.GetField("none")).Message
            );
        });

    [Fact]
    public void An_option_lists_claimed_fields_too() =>
        Woven
            .From(Source)
            .Old("Claim", "Subject", old => old.ClaimField("_a", "tag"))
            .AddWorker(
                "Find",
                new OldWorker(
                    (old, _) =>
                        Assert.Equal(
                            old.ClassName == "Subject" ? ["_a", "_b"] : [],
                            old.FindFieldsWithAnnotation<MarkAttribute>()
                        )
                ),
                LegacyOptions.FindClaimedFields
            )
            .Verified();

    [Fact]
    public void Method_queries_list_static_and_added_methods_and_each_signature_finds_its_own() =>
        Woven.Legacy(Source, old =>
        {
            old.AddMethod(new TransformMethodSignature("Added"), null);
            var all = old.FindMethods(_ => true);
            var add = Assert.Single(old.MatchMethodsWithAnnotation<MarkAttribute>());

            Assert.Equal(
                "Add(int, int) Add(int) Added() Echo<T, U>(T) Echo<T>(T) Name() Parse(string) Reset() Set(int) get_Size()",
                string.Join(' ', all.Select(signature => signature.MediumDescription))
            );
            Assert.All(all, signature => Assert.Equal(signature, old.GetOrCreateMethod(signature).Signature));
            Assert.Equal(
                Woven.Signature("public int Add(int,int)"),
                Assert.Single(old.FindMethodsWithAnnotation<MarkAttribute>())
            );
            Assert.Equal(
                ("add", "x", "Subject.Add(int, int) (at Fixture.cs:5)"),
                (
                    old.GetMethodAnnotation<MarkAttribute>(add.Signature).Text,
                    add.GetParameterAnnotation<MarkAttribute>(0).Text,
                    add.MethodIdentifier
                )
            );
            Assert.Equal(
                ("Subject.Added()", true, false),
                (
                    old.GetMethodIdentifier(all[2]),
                    old.IsMethodOverride(Name),
                    old.IsDeclaredMethod(Woven.Signature("public int Fixed()"))
                )
            );
            Assert.Equal(
                ("class", false, "get_a"),
                (old.GetAnnotation<MarkAttribute>().Text, old.IsRootTransformation, old.NewMemberName("get", "a"))
            );
            Assert.Same(old.Log, old.Logger);
        });

    [Fact]
    public void Each_misuse_names_the_member_and_the_remedy()
    {
        IClassTransformation kept = null;
        static void Refused<T>(string text, Action call)
            where T : Exception => Assert.Contains(text, Assert.Throws<T>(call).Message);
        Woven.Legacy(Source, old =>
        {
            (kept = old).ReplaceReadAccess("_kept", "Fixed");
            Refused<ArgumentException>("Subject has no method Missing()", () =>
                old.PrefixMethod(new TransformMethodSignature("Missing"), ";")
            );
            Refused<InvalidOperationException>("Mark it virtual", () =>
                old.ExtendMethod(Woven.Signature("public int Fixed()"), ";")
            );
            Refused<ArgumentException>("has the method Name() already", () => old.AddTransformedMethod(Name, null));
            Refused<ArgumentException>("that name is taken", () => old.ReplaceMethod(Name, "Add", "return null;"));
            Refused<ArgumentException>("not an interface", () => old.AddImplementedInterface(typeof(string)));
            Refused<ArgumentException>("not an exception type", () => old.AddCatch(Name, "string", "throw;"));
            Refused<InvalidOperationException>("already has replaced access", () =>
                old.ReplaceReadAccess("_kept", "Fixed")
            );
        });

        Refused<InvalidOperationException>("locked", () => kept.ExtendConstructor(";"));
    }

    [Theory]
    [InlineData("remove", "PLA014", "The field is removed, but Subject.Name still uses it")]
    [InlineData("raw", "PLA014", "The field is removed, but Subject.Raw still uses it")]
    [InlineData("missing", "PLA016", "the class has no instance method int Read()")]
    [InlineData("endless", "PLA011", "so it would call itself for ever")]
    public void What_shows_only_at_the_end_stops_the_transformation(string kind, string code, string text)
    {
        var error = Assert.Throws<TransformationException>(() => Woven.Legacy(Source, old =>
            {
                Action apply = kind switch
                {
                    "remove" => () => old.RemoveField("_a"),
                    "raw" => new Action(() => old.RemoveField("_b"))
                        + (() => old.AddMethod(Woven.Signature("public string Raw()"), "return _b;")),
                    "missing" => () => old.ReplaceReadAccess("_a", "Read"),
                    _ => () => old.ReplaceWriteAccess("_a", "Set"),
                };
                apply();
            }));

        Assert.Contains(error.Problems, problem =>
            problem.Code == code && problem.Worker == "Old" && problem.Cause.Contains(text, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ReplaceMethod_can_be_repeated_and_moved_code_keeps_its_replaced_fields()
    {
        var subject = Woven.Legacy(Source, old =>
        {
            old.ExtendMethod(Name, "$_ += \"e\";");
            old.ReplaceMethod(Name, "First", "return $\"[{First()} {_a} {Size}]\";");
            old.ReplaceMethod(Name, "Second", "return \"<\" + Second() + \">\";");
            old.ReplaceReadAccess("_a", "Nine");
            old.ReplaceReadAccess("Size", "Nine");
            old.AddMethod(Woven.Signature("private int Nine()"), "Size = 5; return 9;");
        });

        Assert.Equal("<[subject99e 1 5]>", subject.Name());
    }

    [Fact]
    public void A_read_only_field_keeps_its_initialiser_and_constructor_text_runs_after_it()
    {
        var subject = Woven.Legacy(Source, old =>
        {
            old.MakeReadOnly("_a");
            old.ExtendConstructor("Size += _a + _kept;");
        });

        Assert.Equal("subject17", subject.Name());
        Assert.Contains(
            "Subject._a",
            Assert
                .Throws<InvalidOperationException>(() =>
                {
                    subject.Set(3);
                })
                .Message
        );
    }

    [Fact]
    public void An_injected_field_is_reused_in_a_subclass_and_stand_ins_are_unwrapped()
    {
        var names = new List<string>();
        var subject = Woven
            .From(Source)
            .Old("Old", null, old =>
            {
                names.AddRange([
                    old.AddInjectedField(typeof(string), "text", "same"),
                    old.AddInjectedField(typeof(Type), "type", old.ToClass(old.ClassName)),
                ]);
                var id = old.AddIndirectInjectedField(
                    typeof(string),
                    "id",
                    Mock.Of<IComponentValueProvider<string>>(provider =>
                        provider.Get(It.IsNotNull<IComponentResources>()) == "made"
                    )
                );
                old.ExtendMethod(
                    Name,
                    $"$_ = {names[^2]} + ({names[^1]} == $class) + {id.Name} + {old.ResourcesFieldName}.Id;"
                );
                Assert.Equal(typeof(int), old.ToClass("java.lang.Integer"));
            })
            .Verified()
            .New("Subject");

        Assert.Equal(["text", "type", "text", "type_0"], names);
        Assert.Equal("sameTruemadeSubject", subject.Name());
    }

    [Fact]
    public void Access_objects_operations_and_a_conduit_in_a_field_work_from_outside()
    {
        var log = new List<string>();
        var (conduit, before, after) = (
            new Mock<IFieldValueConduit>(),
            new Mock<IComponentInstanceOperation>(),
            new Mock<IComponentInstanceOperation>()
        );
        conduit.Setup(mock => mock.Get()).Returns(6);
        before.Setup(mock => mock.Invoke(It.IsNotNull<IComponentInstance>())).Callback(() => log.Add("before"));
        after.Setup(mock => mock.Invoke(It.IsNotNull<IComponentInstance>())).Callback(() => log.Add("after"));
        (IFieldAccess field, IMethodAccess parse) = (null, null);
        object subject = Woven.Legacy(Source, old =>
        {
            old.GetField("_a")
                .ReplaceAccess(
                    old.GetField(old.AddInjectedField(typeof(IFieldValueConduit), "conduit", conduit.Object))
                );
            old.AddImplementedInterface(typeof(IDisposable));
            var method = old.MatchMethods(candidate => candidate.Name == "Parse")[0];
            method.AddOperationAfter(after.Object);
            method.AddOperationBefore(before.Object);
            method.AddAdvice(
                new OldAdvice(call =>
                {
                    call.Override(0, call.GetParameter(0) + "0");
                    call.Proceed();
                    log.Add(
                        $"{call.ComponentResources.Id} {call.MethodName} {call.ResultType.Name} {call.GetParameterType(0).Name} {call.ParameterCount} {call.IsFail} {call.Result}"
                    );
                })
            );
            (field, parse) = (old.GetField("_a").GetAccess(), method.GetAccess());
        });

        field.Write(subject, 2);
        ((IDisposable)subject).Dispose();

        conduit.Verify(mock => mock.Set(2));
        Assert.Equal<object>([6, 10], [field.Read(subject), parse.Invoke(subject, "1").ReturnValue]);
        Assert.Equal(["before", "Subject Parse Int32 String 1 False 10", "after"], log);
        Assert.NotNull(parse.Invoke(subject, "x").GetThrown<FormatException>());
    }

    [Fact]
    public void BodyBuilder_formats_as_old_workers_expect()
    {
        var builder = new BodyBuilder()
            .Add("gone")
            .Clear()
            .Add("if (%s)", true)
            .Begin()
            .Add("%s = %2$s", "a", 1.5)
            .AddLine(" %% %d + %<d; {0}", 7)
            .End();

        Assert.Equal("if (true)\n{\n  a = 1.5 % 7 + 7; {0}\n}\n", builder.ToString());
        Assert.Throws<FormatException>(() => builder.Add("%s"));
        Assert.Throws<InvalidOperationException>(builder.End);
    }

    [Theory]
    [InlineData("boolean", true)]
    [InlineData("char", true)]
    [InlineData("byte", true)]
    [InlineData("ulong", true)]
    [InlineData("float", true)]
    [InlineData("java.lang.String", false)]
    [InlineData("System.Guid", false)]
    public void TransformUtils_gives_text_that_compiles(string type, bool isPrimitive)
    {
        var unwrap = TransformUtils.GetUnwrapperMethodName(type) is { } name ? $".{name}()" : "";
        var subject = Woven.Legacy(Source, old =>
            old.AddMethod(
                Woven.Signature("public boolean Same()"),
                $"Object o = {TransformUtils.GetDefaultValue(type)}; {type} value = (({TransformUtils.GetWrapperTypeName(type)}) o){unwrap}; return value == default({type});"
            )
        );

        Assert.Equal<object>([isPrimitive, true], [TransformUtils.IsPrimitive(type), subject.Same()]);
    }
}
