@import io.jobgate.console.PageLayout
@import io.jobgate.console.OutcomeHistory
@import io.jobgate.ledger.Outcome
@param java.util.List<OutcomeHistory.Minute> minutes
!{long peak = Math.max(2, minutes.stream().mapToLong(OutcomeHistory.Minute::total).max().orElse(0));}
<svg class="chart" viewBox="0 0 1140 150" role="img" aria-label="Outcomes in each minute of the last hour">
  @for(int half = 0; half <= 2; half++)
    <line x1="60" x2="1140" y1="${128 - 60 * half}" y2="${128 - 60 * half}"></line>
  @endfor
  <text x="52" y="132" text-anchor="end">0</text>
  <text x="52" y="12" text-anchor="end">${PageLayout.count(peak)}</text>
  @for(int i = 0; i < minutes.size(); i++)
    !{var minute = minutes.get(i);}
    !{double top = 128;}
    @for(Outcome outcome : Outcome.values())
      @if(minute.count(outcome) > 0)
        !{double height = Math.max(1.5, 120.0 * minute.count(outcome) / peak);}
        !{top -= height;}
        <rect class="${outcome.label()}" x="${62 + 18 * i}" y="${top}" width="14" height="${height}"><title>${minute.start().toString()}: ${PageLayout.count(minute.count(outcome))} ${outcome.label()}</title></rect>
      @endif
    @endfor
    @if(i % 15 == 0)<text x="${62 + 18 * i}" y="146">${OutcomeHistory.MINUTES - i} min ago</text>@endif
  @endfor
  <text x="1138" y="146" text-anchor="end">now</text>
</svg>
<ul class="legend">
  @for(Outcome outcome : Outcome.values())
    <li><span class="swatch ${outcome.label()}"></span>${PageLayout.count(minutes.stream().mapToLong(minute -> minute.count(outcome)).sum())} ${outcome.label()}</li>
  @endfor
</ul>
