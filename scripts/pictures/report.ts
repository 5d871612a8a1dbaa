// The README's picture of the report: three of its sections, side by side. It needs Chromium.
import { execSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { createReport } from '../../src/plot';
import { escapeText } from '../../src/plot/markup';
import { galleryInputs, galleryResult } from './gallery';

const SECTIONS = ['header', '#dependence', '#risk figure'];
const [WIDTH, HEIGHT, GAP] = [410, 740, 14];

export async function reportPicture(): Promise<Buffer> {
  const html = await createReport(galleryResult(), { title: 'Irish wind', checks: galleryInputs().checks });
  const browser = await chromium.launch({
    executablePath: execSync('command -v chromium').toString().trim(),
  });
  try {
    const viewport = { width: SECTIONS.length * (WIDTH + GAP) + GAP, height: HEIGHT + 2 * GAP };
    const page = await browser.newPage({ viewport });
    const frame = `<iframe srcdoc="${escapeText(html)}" width="${WIDTH}" height="${HEIGHT}" style="border:0;border-radius:8px"></iframe>`;
    await page.setContent(
      `<body style="margin:${GAP}px;display:flex;gap:${GAP}px;background:#cbd2d9">${frame.repeat(SECTIONS.length)}`,
    );
    for (const [index, child] of page.mainFrame().childFrames().entries())
      await child.evaluate(
        (part) => scrollTo(0, document.querySelector<HTMLElement>(part)!.offsetTop - 12),
        SECTIONS[index],
      );
    return await page.screenshot();
  } finally {
    await browser.close();
  }
}
