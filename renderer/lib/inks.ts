// Colours and type for what is drawn on a canvas, where the style sheets do not reach.

export interface Inks {
  readonly text: string;
  readonly soft: string;
  readonly line: string;
  readonly paper: string;
  readonly series: readonly string[];
}

export const LIGHT_INKS: Inks = {
  text: '#1c2633',
  soft: '#586576',
  line: '#dde3ea',
  paper: '#ffffff',
  series: ['#1d66c9', '#e0701a', '#1f9a5d', '#a94bb8', '#c22f2f', '#0f97a6', '#8a6d1a', '#586576'],
};

export const DARK_INKS: Inks = {
  text: '#e3e9f1',
  soft: '#9aa8ba',
  line: '#2a3442',
  paper: '#1c2430',
  series: ['#6aaaf7', '#f5a04e', '#4cc583', '#d08be0', '#ff8a80', '#4fd0dd', '#d9c25a', '#9aa8ba'],
};

export const FONT = "'Inter Variable', system-ui, sans-serif";
