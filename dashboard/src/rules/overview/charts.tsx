import { BarChart, Sparkline } from '@mantine/charts';
import '@mantine/charts/styles.css';

const KEPT = 'var(--mantine-color-blue-text)';
const OVERTURNED = 'var(--mantine-color-orange-text)';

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
        xAxisProps={{ minTickGap: 28 }}
        yAxisProps={{ allowDecimals: false, width: 44 }}
        barChartProps={{ accessibilityLayer: false }}
      />
    </div>
  );
}
