namespace Plastic;

/// <summary>The cases of <see cref="IInstructionBuilder.StartSwitch"/>. Plastic implements this.</summary>
public interface ISwitchBlock
{
    /// <summary>Adds a case. Unless <paramref name="jumpToEnd"/>, it falls through to the one added next.</summary>
    ISwitchBlock AddCase(int value, bool jumpToEnd, Action<IInstructionBuilder> build);

    /// <summary>Adds the default, which comes last.</summary>
    ISwitchBlock AddDefault(Action<IInstructionBuilder> build);
}
