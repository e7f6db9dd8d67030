import { createTheme, type CSSVariablesResolver } from '@mantine/core';

export const theme = createTheme({
  primaryColor: 'blue',
  defaultRadius: 6,
  respectReducedMotion: true,
  cursorType: 'pointer',
  fontFamily:
    '-apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, "Noto Sans", Arial, system-ui, sans-serif',
  fontSizes: { xs: '0.78rem', sm: '0.875rem', md: '0.94rem', lg: '1.06rem', xl: '1.25rem' },
  headings: {
    fontWeight: '600',
    sizes: {
      h1: { fontSize: '1.25rem', lineHeight: '1.3' },
      h2: { fontSize: '1rem', lineHeight: '1.4' },
      h3: { fontSize: '0.875rem', lineHeight: '1.4' },
    },
  },
  colors: {
    dark: [
      '#e0e3e8',
      '#c3c8d0',
      '#a0a7b3',
      '#737b88',
      '#3a3f48',
      '#2e323a',
      '#24272d',
      '#1a1c21',
      '#15171b',
      '#101114',
    ],
  },
  components: {
    Badge: { defaultProps: { variant: 'light', radius: 'sm', tt: 'none', fw: 600, fz: 'xs', lts: 0, px: 7 } },
    Modal: {
      defaultProps: { centered: true, closeButtonProps: { 'aria-label': 'Close' } },
      styles: { title: { fontWeight: 600 } },
    },
    Notification: { defaultProps: { withBorder: true, closeButtonProps: { 'aria-label': 'Dismiss' } } },
    Tooltip: { defaultProps: { openDelay: 300, fz: 'xs' } },
  },
});

/** A fill under white text, then text and its tint for light and for dark. Mantine's own lack contrast. */
const TONES = {
  blue: ['#3a60b0', '#2d5099', '#e9effb', '#a3bffa', '#232d42'],
  red: ['#bf3434', '#a82727', '#fcebea', '#ffa8a3', '#3d2426'],
  orange: ['#a8500f', '#91430a', '#fdeede', '#fdba7c', '#3b2a1c'],
  yellow: ['#8a6100', '#755200', '#fcf3d6', '#f0cd6e', '#373019'],
  green: ['#237548', '#1b663c', '#e4f4ea', '#8ad6a6', '#1d3328'],
  grape: ['#8445a8', '#743897', '#f4ebfa', '#d9b0f2', '#33263f'],
  gray: ['#5b6370', '#474e5a', '#eef0f3', '#c3c8d0', '#2b2f36'],
} as const;

function toneVariables(dark: boolean): Record<string, string> {
  return Object.fromEntries(
    Object.entries(TONES).flatMap(([name, [fill, lightText, lightTint, darkText, darkTint]]) => {
      const [text, tint] = dark ? [darkText, darkTint] : [lightText, lightTint];
      return Object.entries({
        filled: fill,
        'filled-hover': `color-mix(in srgb, ${fill} 88%, black)`,
        text,
        outline: text,
        light: tint,
        'light-hover': `color-mix(in srgb, ${tint} 92%, ${text})`,
        'light-color': text,
      }).map(([part, value]) => [`--mantine-color-${name}-${part}`, value]);
    }),
  );
}

const scheme = (dark: boolean) => ({
  ...toneVariables(dark),
  '--mantine-color-text': dark ? '#e0e3e8' : '#1c2028',
  '--mantine-color-dimmed': dark ? '#a0a7b3' : '#5b6370',
  '--mantine-color-placeholder': dark ? '#949ba8' : '#6b7380',
  '--mantine-color-anchor': 'var(--mantine-color-blue-text)',
  '--mantine-color-error': 'var(--mantine-color-red-text)',
  '--line': dark ? '#2e323a' : '#e3e6ea',
  '--surface-sunken': dark ? '#15171b' : '#f7f8fa',
  '--surface-hover': dark ? '#22252b' : '#f1f3f6',
  '--mark': dark ? '#66520f' : '#ffe58f',
});

export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: scheme(false),
  dark: scheme(true),
});
