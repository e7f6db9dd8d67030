import { BarChart, Sparkline } from '@mantine/charts';
import '@mantine/charts/styles.css';

// They differ in lightness as well as in hue, and show on light and on dark.
const KEPT = '#5279c7';
const OVERTURNED = '#e8913a';

export interface Bar {
  label: string;
  hits: number;
  overturned: number;
}

/** The figures beside it say the same, so it is only for the eye. */
export function SmallChart({ hits }: { hits: number[] }) {
  return (
    <div inert>
      <Sparkline
        h={36}
        data={hits}
        color={KEPT}
        curveType="step"
        strokeWidth={1.5}
        fillOpacity={0.25}
        withGradient={false}
      />
    </div>
  );
}

export function LargeChart({ bars, label }: { bars: Bar[]; label: string }) {
  return (
    <div role="img" aria-label={label}>
      <BarChart
        h={260}
        type="stacked"
        dataKey="label"
        data={bars.map((bar) => ({ ...bar, kept: bar.hits - bar.overturned }))}
        series={[
          { name: 'kept', label: 'Not overturned', color: KEPT },
          { name: 'overturned', label: 'Overturned', color: OVERTURNED },
        ]}
        withLegend
        gridColor="var(--line)"
        textColor="dimmed"
        xAxisProps={{ minTickGap: 28, interval: 'equidistantPreserveStart' }}
        yAxisProps={{ allowDecimals: false, width: 44 }}
        barChartProps={{ accessibilityLayer: false }}
      />
    </div>
  );
}
