import type { Component } from 'vue';

export interface MenuItem {
  readonly label: string;
  readonly detail?: string;
  readonly icon?: Component;
  readonly run: () => unknown;
}
