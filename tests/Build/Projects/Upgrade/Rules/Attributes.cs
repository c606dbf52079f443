namespace Rules;

[AttributeUsage(AttributeTargets.Method)]
public sealed class LogAttribute : Attribute;

[AttributeUsage(AttributeTargets.Method)]
public sealed class GuardAttribute : Attribute;

[AttributeUsage(AttributeTargets.Field)]
public sealed class InjectAttribute : Attribute;

[AttributeUsage(AttributeTargets.Field)]
public sealed class ShoutAttribute : Attribute;
